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
  const centre = meanEstimate(designs).influence;
  const noises = range(DRAWS).map(() => {
    const multipliers = normalMultipliers(random, centre.length);
    const shared = dot(multipliers, centre);
    return new Float64Array(designs.length).map((_, i) => widening * (dot(multipliers, designs[i].influence) - shared));
  });
  const copy = new Float32Array(designs.length);
  const ranksWith = (draw: number, sign: number, more = 0): Float64Array => {
    const [noise, other] = [noises[draw], noises[(draw + DRAWS + sign) % DRAWS]];
    for (let i = 0; i < copy.length; i++) copy[i] = designs[i].auc + sign * noise[i] + more * other[i];
    return unitRanks(copy);
  };
  const agreements = range(DRAWS).map((draw) => dot(ranksWith(draw, 1), ranksWith(draw, -1)));
  const halves = mean(agreements)!;
  const quarters = mean(range(DRAWS), (draw) => dot(ranksWith(draw, 1, Math.SQRT2), ranksWith(draw, -1, Math.SQRT2)))!;
  // 1 / rho is a straight line in the noise. It starts from 1 only if no two designs are truly equal, whereas all those
  // far from a focus are, so it is drawn through a half and a quarter of the people where that gives less.
  const ratio = quarters > 0 ? Math.max(1, halves / quarters) : Infinity;
  const gain = ratio < 2 - halves ? (1 + halves) / (3 - ratio) : 1;
  const whole = (rho: number): number => (rho > 0 ? Math.min(1, gain * scaledAgreement(rho, 2)) : 0);

  // One draw's agreement stands for what the true one may be, and another draw for the noise of one fresh cohort.
  const own = ranksWith(0, 0);
  const expected = whole(halves);
  const outcomes = noises.map((noise, draw) => {
    const [rho, chance] = [whole(agreements[(draw + 1) % DRAWS]), unitRanks(Float32Array.from(noise))];
    const fresh = own.map((rank, i) => rho * rank + Math.sqrt(1 - rho ** 2) * chance[i]);
    return dot(own, fresh) / (Math.sqrt(dot(fresh, fresh)) || 1);
  });
  // Designs that all score alike, as at an AUC of 1, say nothing of how a fresh cohort would order them.
  if (dot(own, own) === 0) return { expected, low: -1, high: 1 };
  return {
    expected,
    low: Math.min(expected, quantile(outcomes, 0.025)!),
    high: Math.min(1, Math.max(expected, quantile(outcomes, 0.975)!)),
  };
}
