import { range } from 'd3-array';
import { type BinnedTable, binTable, MAX_BINS, type Table } from '../../../trees/bins.ts';

/** A leaf is what it adds to the log-odds. Values up to a threshold go left. */
type Node = number | { column: number; threshold: number; left: Node; right: Node };

export interface BoostedTrees {
  priorLogOdds: number;
  trees: Node[];
}

export interface BoostingSettings {
  trees: number;
  maxDepth: number;
  rate: number;
}

/** The cut that most lowers the squared error of the residuals, or null where none does. */
function bestCut(
  { rows: height, edges, bins }: BinnedTable,
  rows: readonly number[],
  residuals: Float64Array,
  total: number,
): { column: number; bin: number } | null {
  const [sums, counts] = [new Float64Array(MAX_BINS), new Int32Array(MAX_BINS)];
  let best = null;
  let bestFit = (total * total) / rows.length + 1e-12;
  for (let column = 0; column < edges.length; column++) {
    sums.fill(0);
    counts.fill(0);
    for (const row of rows) {
      const bin = bins[column * height + row];
      sums[bin] += residuals[row];
      counts[bin]++;
    }
    for (let bin = 0, sum = 0, count = 0; bin < edges[column].length; bin++) {
      sum += sums[bin];
      count += counts[bin];
      if (counts[bin] === 0 || count === rows.length) continue;
      const fit = (sum * sum) / count + (total - sum) ** 2 / (rows.length - count);
      if (fit > bestFit) [best, bestFit] = [{ column, bin }, fit];
    }
  }
  return best;
}

/**
 * Gradient boosting for two classes (Friedman 2001, algorithm 5). Each tree is fitted to the residuals of the log loss
 * by least squares, and each leaf takes one Newton step.
 */
export function boostTrees(
  table: Table,
  labels: Uint8Array,
  { trees, maxDepth, rate }: BoostingSettings,
): BoostedTrees {
  const binned = binTable(table);
  const positives = labels.reduce((a, b) => a + b, 0);
  const priorLogOdds = Math.log(positives / (table.rows - positives));
  const logOdds = new Float64Array(table.rows).fill(priorLogOdds);

  function grow(rows: number[], residuals: Float64Array, depth: number): Node {
    let [total, curvature] = [0, 0];
    for (const row of rows) {
      total += residuals[row];
      curvature += Math.abs(residuals[row]) * (1 - Math.abs(residuals[row]));
    }
    const cut = depth < maxDepth && bestCut(binned, rows, residuals, total);
    if (!cut) {
      const step = curvature > 1e-12 ? (rate * total) / curvature : 0;
      for (const row of rows) logOdds[row] += step;
      return step;
    }
    const { column, bin } = cut;
    const [left, right] = [true, false].map((side) =>
      grow(
        rows.filter((row) => binned.bins[column * table.rows + row] <= bin === side),
        residuals,
        depth + 1,
      ),
    );
    return { column, threshold: binned.edges[column][bin], left, right };
  }

  const residualsNow = (): Float64Array => logOdds.map((value, row) => labels[row] - 1 / (1 + Math.exp(-value)));
  return { priorLogOdds, trees: range(trees).map(() => grow(range(table.rows), residualsNow(), 0)) };
}

/** The log-odds of class 1 for each row. */
export function boostedLogOdds({ priorLogOdds, trees }: BoostedTrees, { rows, columns, values }: Table): Float32Array {
  return new Float32Array(rows).map((_, row) =>
    trees.reduce<number>((sum, node) => {
      while (typeof node !== 'number')
        node = values[row * columns + node.column] <= node.threshold ? node.left : node.right;
      return sum + node;
    }, priorLogOdds),
  );
}
