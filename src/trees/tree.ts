import { type Random, randomIndex } from '../stats/random.ts';
import { type BinnedTable, MAX_BINS } from './bins.ts';

export const LEAF = -1;

/** A classification tree as flat arrays, with its nodes in preorder: a node's left child is the next one. */
export interface Tree {
  classes: number;
  /** The column that a node tests, or `LEAF`. */
  column: Int32Array;
  /** Values up to this go left. */
  threshold: Float32Array;
  right: Int32Array;
  /** `[nodes, classes]`: the training examples that reached each node. Inner nodes have them too, so any can become a leaf. */
  counts: Int32Array;
}

export interface Examples {
  table: BinnedTable;
  labels: Uint8Array;
  classes: number;
}

export interface TreeSettings {
  /** How many columns, drawn anew for each node, compete for its split. */
  candidates: number;
  minLeafExamples: number;
  /** The most splits above a leaf. */
  maxDepth?: number;
}

/**
 * The bin after which a histogram, `[bins, classes]`, is best cut. Gini impurity is least where the squared class counts
 * over the size, summed over both sides, are most (Breiman et al. 1984). The purity is 0 if no cut is allowed.
 */
function bestCut(
  histogram: Int32Array,
  totals: Int32Array,
  size: number,
  minLeafExamples: number,
  left: Int32Array,
): { at: number; purity: number } {
  const classes = totals.length;
  let [bestBin, bestPurity, leftSize] = [0, 0, 0];
  for (let label = 0; label < classes; label++) left[label] = 0;
  for (let bin = 0; bin < MAX_BINS; bin++) {
    const before = leftSize;
    for (let label = 0; label < classes; label++) {
      left[label] += histogram[bin * classes + label];
      leftSize += histogram[bin * classes + label];
    }
    if (size - leftSize < minLeafExamples) break;
    if (leftSize === before || leftSize < minLeafExamples) continue;
    let leftSquares = 0;
    let rightSquares = 0;
    for (let label = 0; label < classes; label++) {
      const rest = totals[label] - left[label];
      leftSquares += left[label] * left[label];
      rightSquares += rest * rest;
    }
    const purity = leftSquares / leftSize + rightSquares / (size - leftSize);
    if (purity <= bestPurity) continue;
    bestBin = bin;
    bestPurity = purity;
  }
  return { at: bestBin, purity: bestPurity };
}

/** A way to find where a column is cut. */
export interface Cutter {
  columns: number;
  /** `[columns, rows]`. A row goes left if its key is at most the cut. */
  keys: Uint8Array | Float32Array;
  /** For the rows of a node, with their class totals. The purity is as in `bestCut`. */
  cut(column: number, rows: Int32Array, totals: Int32Array, size: number): { at: number; purity: number };
  thresholdOf(column: number, at: number): number;
}

/** Grows one tree with the best cuts between bins. `weights` says how many times each row counts. */
export function growTree(examples: Examples, weights: Int32Array, settings: TreeSettings, random: Random): Tree {
  const { table, labels, classes } = examples;
  const { bins, edges } = table;
  const [histogram, scratch] = [new Int32Array(MAX_BINS * classes), new Int32Array(classes)];
  const cutter: Cutter = {
    columns: edges.length,
    keys: bins,
    cut(column, rows, totals, size) {
      histogram.fill(0);
      for (let i = 0, first = column * table.rows; i < rows.length; i++) {
        const row = rows[i];
        histogram[bins[first + row] * classes + labels[row]] += weights[row];
      }
      return bestCut(histogram, totals, size, settings.minLeafExamples, scratch);
    },
    thresholdOf: (column, bin) => edges[column][bin],
  };
  return growWith(cutter, examples, weights, settings, random);
}

export function growWith(
  cutter: Cutter,
  { labels, classes }: Omit<Examples, 'table'>,
  weights: Int32Array,
  { candidates, minLeafExamples, maxDepth = Infinity }: TreeSettings,
  random: Random,
): Tree {
  const { keys } = cutter;
  const rows = weights.map((_, row) => row).filter((row) => weights[row] > 0);
  const columns = new Int32Array(cutter.columns).map((_, column) => column);
  const totals = new Int32Array(classes);
  const nodes: Record<Exclude<keyof Tree, 'classes'>, number[]> = { column: [], threshold: [], right: [], counts: [] };

  function bestSplit(own: Int32Array, size: number): { column: number; at: number } {
    let best = { column: LEAF, at: 0, purity: 0 };
    // As in scikit-learn, the search goes on past its quota until some column can be cut.
    for (let drawn = 0; drawn < columns.length && (drawn < candidates || best.column === LEAF); drawn++) {
      const place = drawn + randomIndex(random, columns.length - drawn);
      const column = columns[place];
      columns[place] = columns[drawn];
      columns[drawn] = column;
      const { at, purity } = cutter.cut(column, own, totals, size);
      if (purity > best.purity) best = { column, at, purity };
    }
    return best;
  }

  const pending = [{ start: 0, end: rows.length, rightOf: -1, depth: 0 }];
  while (pending.length > 0) {
    const { start, end, rightOf, depth } = pending.pop()!;
    const node = nodes.column.length;
    if (rightOf >= 0) nodes.right[rightOf] = node;
    totals.fill(0);
    for (let i = start; i < end; i++) totals[labels[rows[i]]] += weights[rows[i]];
    const size = totals.reduce((a, b) => a + b);
    const settled = depth === maxDepth || size < 2 * minLeafExamples || totals.includes(size);
    const { column, at } = settled ? { column: LEAF, at: 0 } : bestSplit(rows.subarray(start, end), size);
    nodes.column.push(column);
    nodes.threshold.push(column === LEAF ? 0 : cutter.thresholdOf(column, at));
    nodes.right.push(0);
    nodes.counts.push(...totals);
    if (column === LEAF) continue;
    let middle = start;
    for (let i = start; i < end; i++) {
      const row = rows[i];
      if (keys[column * weights.length + row] > at) continue;
      rows[i] = rows[middle];
      rows[middle++] = row;
    }
    pending.push(
      { start: middle, end, rightOf: node, depth: depth + 1 },
      { start, end: middle, rightOf: -1, depth: depth + 1 },
    );
  }
  return {
    classes,
    column: Int32Array.from(nodes.column),
    threshold: Float32Array.from(nodes.threshold),
    right: Int32Array.from(nodes.right),
    counts: Int32Array.from(nodes.counts),
  };
}

export function leafOf({ column, threshold, right }: Tree, example: Float32Array): number {
  let node = 0;
  while (column[node] !== LEAF) node = example[column[node]] <= threshold[node] ? node + 1 : right[node];
  return node;
}

export function sizeOf({ counts, classes }: Tree, node: number): number {
  let size = 0;
  for (let label = 0; label < classes; label++) size += counts[node * classes + label];
  return size;
}

/** A node's Gini impurity times its size. */
export function impurityOf(tree: Tree, node: number): number {
  const size = sizeOf(tree, node);
  let squares = 0;
  for (let label = 0; label < tree.classes; label++) squares += tree.counts[node * tree.classes + label] ** 2;
  return size - squares / size;
}
