/** Examples as `[rows, columns]`. */
export interface Table {
  rows: number;
  columns: number;
  values: Float32Array;
}

/** A table whose values are replaced by their quantile, so that a split is found by counting and not by sorting. */
export interface BinnedTable {
  rows: number;
  /** For each column, the rising upper edges of all its bins but the last. A value on an edge is in the bin below. */
  edges: Float32Array[];
  /** `[columns, rows]`. */
  bins: Uint8Array;
}

export const MAX_BINS = 32;
/** Quantiles of this many evenly spaced rows are as good for splitting as those of all. */
const SAMPLED_ROWS = 512;

function edgesOf({ rows, columns, values }: Table, column: number): Float32Array {
  const count = Math.min(rows, SAMPLED_ROWS);
  const sorted = new Float32Array(count)
    .map((_, i) => values[Math.floor((i * rows) / count) * columns + column])
    .sort();
  const edges = new Set<number>();
  for (let bin = 1; bin < MAX_BINS; bin++) edges.add(sorted[Math.floor((bin * count) / MAX_BINS)]);
  return Float32Array.from(edges);
}

export function binTable(table: Table): BinnedTable {
  const { rows, columns, values } = table;
  const edges = Array.from({ length: columns }, (_, column) => edgesOf(table, column));
  const bins = new Uint8Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      bins[column * rows + row] = binOf(edges[column], values[row * columns + column]);
  }
  return { rows, edges, bins };
}

/** Bisection without branches, which a processor could not predict here. */
function binOf(edges: Float32Array, value: number): number {
  let bin = 0;
  for (let step = MAX_BINS >> 1; step > 0; step >>= 1)
    if (bin + step <= edges.length) bin += step * +(edges[bin + step - 1] < value);
  return bin;
}
