import { quantile, range } from 'd3-array';
import { dot, errorBetween, type Influence, normalMultipliers } from './influence.ts';
import { tCritical } from './intervals.ts';
import type { Random } from './random.ts';

const DRAWS = 400;
/** The growth of the largest t is measured between this share of a sample and all of it. */
const SMALL_SHARE = 1 / 8;

/**
 * The paired t that the largest of many comparisons with one baseline passes 1 time in 20, if no design truly differs.
 * It is a multiplier bootstrap (Chernozhukov, Chetverikov and Kato 2013), so designs that rise and fall together count
 * as few comparisons. Each draw is divided by its own length, which gives one comparison exactly Student's t.
 *
 * `rivals` are in random order, and a sample of `total`. The `baselines` take turns.
 */
export function criticalLargestT(
  rivals: readonly Influence[],
  total: number,
  baselines: readonly Influence[],
  degrees: number,
  random: Random,
): number {
  const people = baselines[0].length;
  const errors = baselines.map((baseline) => Float64Array.from(rivals, (rival) => errorBetween(rival, baseline)));
  const few = Math.floor(rivals.length * SMALL_SHARE);
  let growth = 0;
  // Cosines between the draw and a comparison, which rise with t.
  const cosines = range(DRAWS).map((draw) => {
    const multipliers = normalMultipliers(random, people);
    const [error, base] = [errors[draw % errors.length], dot(multipliers, baselines[draw % errors.length])];
    const length = Math.sqrt(dot(multipliers, multipliers));
    let [largest, largestOfFew] = [0, 0];
    for (let i = 0; i < rivals.length; i++) {
      if (i === few) largestOfFew = largest;
      if (error[i] > 1e-9) largest = Math.max(largest, (dot(multipliers, rivals[i]) - base) / error[i] / length);
    }
    growth += (asT(largest) - asT(largestOfFew)) / DRAWS;
    return largest;
  });
  function asT(cosine: number): number {
    return cosine * Math.sqrt((people - 1) / Math.max(1e-9, 1 - cosine ** 2));
  }
  // A maximum grows more slowly than the logarithm of the count, so this errs towards a tie.
  const unseen = total > rivals.length ? (growth * Math.log(total / rivals.length)) / -Math.log(SMALL_SHARE) : 0;
  return Math.max(tCritical(degrees), asT(quantile(cosines, 0.95)!) + unseen);
}
