// A model whose tokens each pass through a few numbers. A study can then keep those numbers for every step of its recordings.

import { flattenWeights, type Model } from './weights.ts';

const KERNELS = ['embed.kernel', 'linear.kernel'];

/**
 * Makes an embedding's columns from `rank` on constant, and returns what to multiply the flat gradient by so that they
 * stay so. They start at ±1, without which layer normalisation would leave only the sign of the others.
 */
export function limitRank({ shape, weights }: Model, rank: number): Float32Array {
  const isFixed = (at: number): boolean => at % shape.width >= rank;
  const mask = Object.entries(weights).map(([name, values]) => {
    if (KERNELS.includes(name)) values.forEach((_, at) => isFixed(at) && (values[at] = 0));
    return [name, values.map((_, at) => +!(KERNELS.includes(name) && isFixed(at)))];
  });
  weights['embed.bias'] = weights['embed.bias'].map((_, at) => (isFixed(at) ? 1 - 2 * (at % 2) : 0));
  return flattenWeights({ shape, weights: Object.fromEntries(mask) });
}
