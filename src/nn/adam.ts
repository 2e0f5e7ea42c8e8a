import { areaAt, AT_ONCE, inAreas } from './arrays.ts';

export const ADAM = { beta1: 0.9, beta2: 0.999, epsilon: 1e-8 };

/** The rate of a step, counted from 1, with the correction for the moments' start at zero. */
export const correctedRate = (rate: number, step: number): number =>
  (rate * Math.sqrt(1 - ADAM.beta2 ** step)) / (1 - ADAM.beta1 ** step);

/** Adam (Kingma and Ba 2015) on plain arrays. */
export function adam(weights: Float32Array): (gradient: Float32Array, rate: number) => void {
  const { beta1, beta2, epsilon } = ADAM;
  const mean = new Float64Array(weights.length);
  const square = new Float64Array(weights.length);
  let steps = 0;
  return (gradient, rate) => {
    const stepSize = correctedRate(rate, ++steps);
    for (let first = 0; first < weights.length; first += AT_ONCE) {
      const parts = [weights, gradient, mean, square].map((own) => own.subarray(first, first + AT_ONCE));
      inAreas(parts, ({ adamStep }) =>
        adamStep(areaAt(0), areaAt(1), areaAt(2), areaAt(3), parts[0].length, beta1, beta2, epsilon, stepSize),
      );
    }
  };
}

/** A rate that falls along a cosine as `share` goes from 0 to 1, so that the last few batches do not decide the model. */
export function cosineRate(start: number, share: number): number {
  return (start * (1 + Math.cos(Math.PI * share))) / 2;
}
