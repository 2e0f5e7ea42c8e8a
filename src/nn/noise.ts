import { gaussian, type Random, randomIndex } from '../stats/random.ts';

/** Gives a mask of so many numbers, by which activations are multiplied. */
export type Dropout = (count: number) => Float32Array;

const LEAST_STOCK = 2 ** 15;

/** Runs of random numbers cut at random from a stock. Drawing each afresh would take longer than the training step. */
function stockOf(random: Random, draw: () => number): (count: number) => Float32Array {
  let stock = new Float32Array();
  return (count) => {
    if (stock.length < 2 * count) stock = new Float32Array(Math.max(LEAST_STOCK, 4 * count)).map(draw);
    const start = randomIndex(random, stock.length - count);
    return stock.subarray(start, start + count);
  };
}

/** Masks for inverted dropout, or none at a rate of 0. */
export function dropoutMasks(random: Random, rate: number): Dropout | undefined {
  return rate > 0 ? stockOf(random, () => (random() < rate ? 0 : 1 / (1 - rate))) : undefined;
}

/** Returns a function that adds Gaussian noise to inputs in place. */
export function noiseAdder(random: Random, spread: number): (inputs: Float32Array) => void {
  const take = stockOf(random, () => spread * gaussian(random));
  return (inputs) => {
    if (spread === 0) return;
    const noise = take(inputs.length);
    for (let i = 0; i < inputs.length; i++) inputs[i] += noise[i];
  };
}
