import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { seededRandom } from '../stats/random.ts';
import { binTable } from './bins.ts';
import { classShares, columnImportance, growForest } from './forest.ts';
import { growTree, impurityOf, LEAF, leafOf, sizeOf } from './tree.ts';

const tableOf = (rows) => ({ rows: rows.length, columns: rows[0].length, values: Float32Array.from(rows.flat()) });
const draw = (count, columns, value) => range(count).map(() => range(columns).map(value));

function wholeTree(rows, labels, minLeafExamples) {
  const examples = { table: binTable(tableOf(rows)), labels: Uint8Array.from(labels), classes: 3 };
  const settings = { candidates: rows[0].length, minLeafExamples };
  return growTree(examples, new Int32Array(rows.length).fill(1), settings, seededRandom(1));
}

test.each([1, 2, 3])('the root takes the split of least Gini impurity, as brute force finds it (seed %i)', (seed) => {
  const random = seededRandom(seed);
  const rows = draw(200, 5, () => Math.floor(random() * 8));
  const labels = rows.map((row) => Math.floor((row[seed] / 8 + random()) * 1.5));
  const gini = (own) => own.length - sum([0, 1, 2], (label) => own.filter((x) => x === label).length ** 2) / own.length;
  const impurities = range(5).flatMap((column) =>
    range(7).map((cut) => sum([true, false], (left) => gini(labels.filter((_, i) => rows[i][column] <= cut === left)))),
  );
  const tree = wholeTree(rows, labels, 1);
  expect(impurityOf(tree, 1) + impurityOf(tree, tree.right[0])).toBeCloseTo(Math.min(...impurities), 9);
});

test('a leaf counts exactly the examples that its thresholds lead to, and none is too small', () => {
  const random = seededRandom(1);
  const rows = draw(700, 4, random);
  const tree = wholeTree(
    rows,
    rows.map(() => Math.floor(random() * 3)),
    4,
  );
  const reached = rows.map((row) => leafOf(tree, Float32Array.from(row)));
  const leaves = range(tree.column.length).filter((node) => tree.column[node] === LEAF);
  expect(leaves.length).toBeGreaterThan(50);
  expect(leaves.map((leaf) => sizeOf(tree, leaf))).toEqual(
    leaves.map((leaf) => reached.filter((own) => own === leaf).length),
  );
  expect(Math.min(...leaves.map((leaf) => sizeOf(tree, leaf)))).toBe(4);
});

test('a forest learns three classes, and credits the two columns that make them', () => {
  const random = seededRandom(1);
  const classOf = (row) => (row[2] < 0.4 ? 0 : row[6] < 0.5 ? 1 : 2);
  const [train, unseen] = [600, 200].map((count) => draw(count, 9, random));
  const forest = growForest(
    tableOf(train),
    Uint8Array.from(train, classOf),
    3,
    { trees: 30, minLeafExamples: 1 },
    random,
  );
  const shares = classShares(forest, tableOf(unseen));
  expect(unseen.filter((row, i) => shares[3 * i + classOf(row)] > 0.5).length).toBeGreaterThan(185);
  const importance = columnImportance(forest, 9);
  expect(sum(importance)).toBeCloseTo(1, 9);
  expect(Math.min(importance[2], importance[6])).toBeGreaterThan(0.3);
});

test('columns that never vary give the classes’ own shares, and no importance', () => {
  const table = tableOf(draw(400, 2, () => 7));
  const labels = Uint8Array.from(range(400), (i) => +(i < 100));
  const forest = growForest(table, labels, 2, { trees: 20, minLeafExamples: 1 }, seededRandom(1));
  expect(classShares(forest, table)[1]).toBeCloseTo(0.25, 1);
  expect([...columnImportance(forest, 2)]).toEqual([0, 0]);
});
