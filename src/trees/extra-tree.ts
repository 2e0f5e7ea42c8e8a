import type { Random } from '../stats/random.ts';
import type { Table } from './bins.ts';
import { type Cutter, type Examples, growWith, type Tree, type TreeSettings } from './tree.ts';

/** `[columns, rows]`. */
export interface Columns {
  rows: number;
  values: Float32Array;
}

export function byColumn({ rows, columns, values }: Table): Columns {
  return { rows, values: values.map((_, i) => values[(i % rows) * columns + Math.floor(i / rows)]) };
}

/**
 * An extremely randomised tree (Geurts et al. 2006): it sees every example once, and each competing column offers one
 * cut, drawn between its least and its largest value in the node. The draw is uniform in asinh, which is the logarithm
 * for large values, since a uniform cut through energies would nearly always split off a few outliers.
 */
export function growExtraTree(
  { rows: count, values }: Columns,
  examples: Omit<Examples, 'table'>,
  settings: TreeSettings,
  random: Random,
): Tree {
  const { labels, classes } = examples;
  const left = new Int32Array(classes);
  const cutter: Cutter = {
    columns: values.length / count,
    keys: values,
    cut(column, rows, totals, size) {
      const first = column * count;
      let least = Infinity;
      let most = -Infinity;
      for (let i = 0; i < size; i++) {
        const value = values[first + rows[i]];
        if (value < least) least = value;
        if (value > most) most = value;
      }
      const low = Math.asinh(least);
      const at = Math.fround(Math.sinh(low + random() * (Math.asinh(most) - low)));
      for (let label = 0; label < classes; label++) left[label] = 0;
      for (let i = 0; i < size; i++) left[labels[rows[i]]] += +(values[first + rows[i]] <= at);
      let leftSize = 0;
      let leftSquares = 0;
      let rightSquares = 0;
      for (let label = 0; label < classes; label++) {
        leftSize += left[label];
        leftSquares += left[label] ** 2;
        rightSquares += (totals[label] - left[label]) ** 2;
      }
      const isAllowed = Math.min(leftSize, size - leftSize) >= settings.minLeafExamples;
      return { at, purity: isAllowed ? leftSquares / leftSize + rightSquares / (size - leftSize) : 0 };
    },
    thresholdOf: (_, at) => at,
  };
  return growWith(cutter, examples, new Int32Array(count).fill(1), settings, random);
}
