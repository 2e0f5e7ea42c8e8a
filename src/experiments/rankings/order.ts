import { mean, range, sum } from 'd3-array';

/** Indices from the most important to the least; of equals, the earlier. */
export function bestFirst(importance: readonly number[]): number[] {
  return range(importance.length).sort((a, b) => importance[b] - importance[a]);
}

/** The share of the others that each value beats, a tie counting half. */
export function standings(values: readonly number[]): number[] {
  return values.map((own) => 0.5 + sum(values, (other) => Math.sign(own - other)) / (2 * values.length - 2 || 1));
}

/** Maher et al. give no formula. Their two measures have different units, so it is the standings that are averaged. */
export function combineRankings(...rankings: (readonly number[])[]): number[] {
  const all = rankings.map(standings);
  // Rounding lets equal sums of ranks tie.
  return all[0].map((_, channel) => Number(mean(all, (own) => own[channel])!.toFixed(6)));
}
