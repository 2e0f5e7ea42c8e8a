import { cross, least, range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { seededRandom } from '../stats/random.ts';
import { byColumn, growExtraTree } from './extra-tree.ts';
import { bytesOfForest, classify, MOST_NODES, packForests } from './packed.ts';
import { alphaFinder, pruningAlphas, toVotingTree } from './prune.ts';
import { impurityOf, LEAF, leafOf, sizeOf } from './tree.ts';

function grow(seed, rows, trees, minLeafExamples = 1) {
  const random = seededRandom(seed);
  const table = { rows, columns: 4, values: Float32Array.from({ length: 4 * rows }, () => Math.exp(6 * random())) };
  const labels = Uint8Array.from(range(rows), (row) => (Math.log(table.values[4 * row]) / 6 + random()) * 1.5);
  const settings = { candidates: 2, minLeafExamples };
  const columns = byColumn(table);
  return {
    table,
    labels,
    trees: range(trees).map(() => growExtraTree(columns, { labels, classes: 3 }, settings, random)),
  };
}
const rowAt = ({ values }, row) => values.subarray(4 * row, 4 * row + 4);

test('extra trees fit every example, differ from each other, and respect the least leaf', () => {
  const { table, labels, trees } = grow(1, 200, 5);
  for (const tree of trees) {
    const { votes } = toVotingTree(tree);
    expect(range(200).map((row) => votes[leafOf(tree, rowAt(table, row))])).toEqual([...labels]);
  }
  expect(new Set(trees.map(({ threshold }) => threshold[0])).size).toBe(5);
  const [tree] = grow(1, 200, 1, 7).trees;
  expect(Math.min(...range(tree.column.length).map((node) => sizeOf(tree, node)))).toBe(7);
});

test.each(range(12))('pruning keeps the subtree that brute force finds cheapest (seed %i)', (seed) => {
  const [tree] = grow(seed, 22, 1).trees;
  const subtreesOf = (node) => [
    [node],
    ...(tree.column[node] === LEAF
      ? []
      : cross(subtreesOf(node + 1), subtreesOf(tree.right[node]), (a, b) => [...a, ...b])),
  ];
  const subtrees = subtreesOf(0).map((leaves) => ({ leaves, impurity: sum(leaves, (leaf) => impurityOf(tree, leaf)) }));
  expect(subtrees.length).toBeGreaterThan(8);
  const alphas = pruningAlphas(tree);
  for (const alpha of range(0.0001, 6, Math.PI / 100)) {
    const leavesOf = (node) => (alphas[node] > alpha ? [...leavesOf(node + 1), ...leavesOf(tree.right[node])] : [node]);
    expect(leavesOf(0)).toEqual(least(subtrees, ({ leaves, impurity }) => impurity + alpha * leaves.length).leaves);
  }
});

test.each([72, 500, 4000, 1e6])(
  'a forest packed into %i bytes fills them, and votes as the pruned trees do',
  (bytes) => {
    const { table, trees } = grow(3, 300, 8);
    const voting = trees.map(toVotingTree);
    const alpha = alphaFinder(voting)(Math.floor(bytes / 9));
    const forest = packForests([voting], alpha);
    const { feature, threshold, left, right } = forest;
    expect(sum([feature, threshold, left, right], (part) => part.byteLength)).toBe(bytesOfForest(forest));
    expect(bytesOfForest(forest)).toBeLessThanOrEqual(bytes);
    if (bytes < 1e6) expect(bytesOfForest(packForests([voting], alpha * (1 - 1e-9)))).toBeGreaterThan(bytes);

    const alphas = trees.map(pruningAlphas);
    const expected = range(300).map((row) => {
      const votes = [0, 0, 0];
      trees.forEach((tree, i) => {
        const column = tree.column.map((tested, node) => (alphas[i][node] > alpha ? tested : LEAF));
        const counts = tree.counts.subarray(3 * leafOf({ ...tree, column }, rowAt(table, row))).subarray(0, 3);
        votes[counts.indexOf(Math.max(...counts))]++;
      });
      return votes.indexOf(Math.max(...votes));
    });
    expect([...classify(forest, table)]).toEqual(expected);
  },
);

test('indices of 16 bits are used to their end, and never overflow', () => {
  const { table, labels, trees } = grow(4, 6000, 16);
  const voting = trees.map(toVotingTree);
  expect(() => packForests([voting], 0)).toThrow(RangeError);
  const forest = packForests([voting], alphaFinder(voting)(MOST_NODES));
  expect(forest.left.length).toBeGreaterThan(0.9 * MOST_NODES);
  expect(sum(classify(forest, table), (answer, row) => +(answer === labels[row])) / 6000).toBeGreaterThan(0.95);
});
