import { bisectLeft, bisectRight } from 'd3-array';
import { rowHas } from '../scalp/design-table.ts';
import { fullDesign } from '../scalp/designs.ts';
import type { ScoredSpace } from './measures.ts';

export function rowsOfSize({ sizes }: ScoredSpace, size: number): Uint32Array {
  const start = bisectLeft(sizes, size);
  return new Uint32Array(bisectRight(sizes, size) - start).map((_, i) => start + i);
}

/** The rows that stand for all designs of one electrode count: every one of them, or a uniform sample. */
export function peersOf(space: ScoredSpace, size: number): Uint32Array {
  const rows = rowsOfSize(space, size);
  return space.added.includes(1) ? rows.filter((row) => !space.added[row]) : rows;
}

/** The share of the other designs of this size that score lower, a tie counting half. Null if there is no other. */
export function percentileOf(space: ScoredSpace, row: number): number | null {
  const others = peersOf(space, space.sizes[row]).filter((other) => other !== row);
  const below = others.reduce((sum, other) => sum + (Math.sign(space.auc[row] - space.auc[other]) + 1) / 2, 0);
  return others.length > 0 ? below / others.length : null;
}

export interface SizeSummary {
  size: number;
  count: number;
  bestRow: number;
  medianAuc: number;
}

/** The best and the median of these rows, which must be in rising order, at each electrode count. */
export function summariseSizes({ sizes, auc, added }: ScoredSpace, allowed: Uint32Array): SizeSummary[] {
  const rows = allowed.filter((row) => !added[row]);
  const summaries: SizeSummary[] = [];
  for (let start = 0, end = 0; start < rows.length; start = end) {
    let bestRow = rows[start];
    for (; end < rows.length && sizes[rows[end]] === sizes[bestRow]; end++)
      if (auc[rows[end]] > auc[bestRow]) bestRow = rows[end];
    const count = end - start;
    const sorted = new Float32Array(count).map((_, i) => auc[rows[start + i]]).sort();
    summaries.push({
      size: sizes[bestRow],
      count,
      bestRow,
      medianAuc: (sorted[count >> 1] + sorted[(count - 1) >> 1]) / 2,
    });
  }
  return summaries;
}

/**
 * For each electrode, the mean AUC of designs with it minus that of designs of the same size without it. Sizes are
 * weighted as in a regression with one intercept each. NaN where no size has designs of both kinds.
 */
export function electrodeWorth(space: ScoredSpace): number[] {
  const { montage, designs, auc } = space;
  const groups = [...new Set(space.sizes)].map((size) => peersOf(space, size));
  return fullDesign(montage).map((electrode) => {
    let covariance = 0;
    let variance = 0;
    for (const rows of groups) {
      let [holders, holdersSum, sum] = [0, 0, 0];
      for (const row of rows) {
        sum += auc[row];
        if (!rowHas(designs, row, electrode)) continue;
        holders++;
        holdersSum += auc[row];
      }
      covariance += holdersSum - (holders * sum) / (rows.length || 1);
      variance += holders * (1 - holders / (rows.length || 1));
    }
    return variance > 0 ? covariance / variance : NaN;
  });
}

/** The `count` rows with the lowest keys, in order; of equals, the earlier. It avoids sorting them all. */
export function lowestRows(rows: ArrayLike<number>, key: (row: number) => number, count: number): number[] {
  const kept: number[] = [];
  const keys: number[] = [];
  for (let i = 0; i < rows.length; i++) {
    const own = key(rows[i]);
    if (kept.length === count && own >= keys[count - 1]) continue;
    const place = bisectRight(keys, own);
    kept.splice(place, 0, rows[i]);
    keys.splice(place, 0, own);
    if (kept.length > count) kept.length = keys.length = count;
  }
  return kept;
}
