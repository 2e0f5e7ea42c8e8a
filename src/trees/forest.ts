import { type Random, randomIndex } from '../stats/random.ts';
import { binTable, type Table } from './bins.ts';
import { type Examples, growTree, impurityOf, LEAF, leafOf, sizeOf, type Tree, type TreeSettings } from './tree.ts';

export interface ForestSettings extends Omit<TreeSettings, 'candidates'> {
  trees: number;
}

/** A random forest (Breiman 2001): each tree has a bootstrap sample, and each node the square root of the columns. */
export function growForest(
  table: Table,
  labels: Uint8Array,
  classes: number,
  { trees, ...limits }: ForestSettings,
  random: Random,
): Tree[] {
  const examples = { table: binTable(table), labels, classes };
  const settings = { candidates: Math.floor(Math.sqrt(table.columns)), ...limits };
  return Array.from({ length: trees }, () => growBaggedTree(examples, settings, random));
}

/** One tree of a random forest. */
export function growBaggedTree(examples: Examples, settings: TreeSettings, random: Random): Tree {
  const { rows } = examples.table;
  const weights = new Int32Array(rows);
  for (let draw = 0; draw < rows; draw++) weights[randomIndex(random, rows)]++;
  return growTree(examples, weights, settings, random);
}

/** `[rows, classes]`: each class's share of the leaf that a row reaches, as a mean over the trees. */
export function classShares(forest: readonly Tree[], { rows, columns, values }: Table): Float32Array {
  const { classes } = forest[0];
  const shares = new Float32Array(rows * classes);
  for (let row = 0; row < rows; row++) {
    const example = values.subarray(row * columns, (row + 1) * columns);
    for (const tree of forest) {
      const leaf = leafOf(tree, example);
      const total = sizeOf(tree, leaf) * forest.length;
      for (let label = 0; label < classes; label++)
        shares[row * classes + label] += tree.counts[leaf * classes + label] / total;
    }
  }
  return shares;
}

/** Each column's share of the impurity that a tree removes, as a mean over the trees: scikit-learn's importance. */
export function columnImportance(forest: readonly Tree[], columns: number): Float64Array {
  const shares = (values: Float64Array): Float64Array => {
    const total = values.reduce((a, b) => a + b);
    return total > 0 ? values.map((value) => value / total) : values;
  };
  const importance = new Float64Array(columns);
  for (const tree of forest) {
    const removed = new Float64Array(columns);
    tree.column.forEach((column, node) => {
      if (column === LEAF) return;
      removed[column] += impurityOf(tree, node) - impurityOf(tree, node + 1) - impurityOf(tree, tree.right[node]);
    });
    shares(removed).forEach((share, column) => (importance[column] += share));
  }
  return shares(importance);
}
