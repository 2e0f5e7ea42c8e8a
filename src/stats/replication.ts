import { mean, quantile, range } from 'd3-array';
import { dot, type Estimate, meanEstimate, normalMultipliers } from './influence.ts';
import { risingOrder } from './order.ts';
import type { Random } from './random.ts';

/** Spearman's rho between this order of designs and that of a fresh cohort of the same size. */
export interface Agreement {
  expected: number;
  /** Where 95% of fresh cohorts should fall, given how little one cohort says about the true order. */
  low: number;
  high: number;
}

const DRAWS = 200;

/** Mid-ranks with a mean of 0 and a length of 1, so that the product of two is Spearman's rho. All 0 without spread. */
function unitRanks(values: Float32Array): Float64Array {
  const order = risingOrder(values);
  const ranks = new Float64Array(values.length);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (let i = start; i < end; i++) ranks[order[i]] = (start + end - order.length) / 2;
  }
  const length = Math.sqrt(dot(ranks, ranks)) || 1;
  for (let i = 0; i < ranks.length; i++) ranks[i] /= length;
  return ranks;
}

/** The agreement of cohorts with `times` as many people (Spearman 1910, Brown 1910). */
export const scaledAgreement = (rho: number, times: number): number => (times * rho) / (1 + (times - 1) * rho);

/**
 * Sets the true spread between designs against the noise from the choice of people, on ranks. With a draw of that noise
 * added and subtracted, the AUCs become two independent copies that are each twice as noisy (Leiner et al. 2023, data
 * fission), like two cohorts of half the size. `widening` scales the jackknife's errors to those of a whole study.
 */
export function expectedAgreement(designs: readonly Estimate[], widening: number, random: Random): Agreement {
  const count = designs.length;
  const centre = meanEstimate(designs).influence;
  const noises = range(DRAWS).map(() => {
    const multipliers = normalMultipliers(random, centre.length);
    const [noise, shared] = [new Float64Array(count), dot(multipliers, centre)];
    for (let i = 0; i < count; i++) noise[i] = widening * (dot(multipliers, designs[i].influence) - shared);
    return noise;
  });
  const copy = new Float32Array(count);
  const ranksWith = (noise: Float64Array, sign: number): Float64Array => {
    for (let i = 0; i < count; i++) copy[i] = designs[i].auc + sign * noise[i];
    return unitRanks(copy);
  };
  const halves = mean(noises, (noise) => dot(ranksWith(noise, 1), ranksWith(noise, -1)))!;
  const estimate = scaledAgreement(Math.max(-0.99, halves), 2);

  // The share of noise in this cohort's spread is uncertain by as much as the draws' own spreads vary (as in Feldt
  // 1965). Each such share is paired with the noise of one fresh cohort.
  const own = ranksWith(noises[0], 0);
  const spreads = noises.map((noise) => dot(noise, noise));
  const typical = mean(spreads)!;
  if (!(typical > 1e-18)) return { expected: Math.max(0, estimate), low: -1, high: 1 };
  const outcomes = noises.map((noise, draw) => {
    const kept = Math.max(0, 1 - ((1 - estimate) * spreads[(draw + 1) % DRAWS]) / typical);
    const scale = Math.sqrt(Math.max(0, 1 - kept ** 2) / typical);
    const along = scale * dot(own, noise);
    return (kept + along) / Math.sqrt(kept ** 2 + 2 * kept * along + scale ** 2 * spreads[draw]);
  });
  const expected = Math.min(1, Math.max(0, estimate));
  return {
    expected,
    low: Math.min(expected, quantile(outcomes, 0.025)!),
    high: Math.max(expected, quantile(outcomes, 0.975)!),
  };
}
