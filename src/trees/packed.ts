import type { Table } from './bins.ts';
import type { VotingTree } from './prune.ts';

export const NODE_BYTES = 9;
/** What indices of 16 and of 8 bits can tell apart. */
export const MOST_NODES = 2 ** 16;
export const MOST_FEATURES = 2 ** 8;

/**
 * Forests in the four arrays of Ingolfsson et al. (2022, section III-F). The roots come first, those of one output
 * together, so there is no table of them. No root is a child, so a `left` of 0 marks a leaf, whose `right` is its class.
 */
export interface PackedForest {
  outputs: number;
  treesPerOutput: number;
  classes: number;
  feature: Uint8Array;
  /** Values up to this go left. */
  threshold: Float32Array;
  left: Uint16Array;
  right: Uint16Array;
}

export const bytesOfForest = ({ feature }: PackedForest): number => NODE_BYTES * feature.length;

/** Packs a forest for each output, pruned at this price of a leaf. */
export function packForests(forests: readonly (readonly VotingTree[])[], alpha: number): PackedForest {
  const trees = forests.flat();
  const nodes = [...trees.keys()].map(() => 0);
  const [feature, threshold, left, right]: number[][] = [[], [], [], []];
  for (let at = 0; at < nodes.length; at++) {
    const [tree, node] = [trees[at], nodes[at]];
    const splits = tree.alphas[node] > alpha;
    feature.push(splits ? tree.column[node] : 0);
    threshold.push(splits ? tree.threshold[node] : 0);
    left.push(splits ? nodes.length : 0);
    right.push(splits ? nodes.length + 1 : tree.votes[node]);
    if (!splits) continue;
    nodes.push(node + 1, tree.right[node]);
    trees.push(tree, tree);
  }
  if (nodes.length > MOST_NODES || feature.some((column) => column >= MOST_FEATURES))
    throw new RangeError('The forest has more nodes or features than its indices can hold.');
  return {
    outputs: forests.length,
    treesPerOutput: forests[0].length,
    classes: trees[0].classes,
    feature: Uint8Array.from(feature),
    threshold: Float32Array.from(threshold),
    left: Uint16Array.from(left),
    right: Uint16Array.from(right),
  };
}

/** `[rows, outputs]`: the class with most votes, and of equals the lowest. */
export function classify(forest: PackedForest, { rows, columns, values }: Table): Uint8Array {
  const { outputs, treesPerOutput, classes, feature, threshold, left, right } = forest;
  const answers = new Uint8Array(rows * outputs);
  const votes = new Int32Array(classes);
  for (let row = 0; row < rows; row++) {
    for (let output = 0; output < outputs; output++) {
      for (let label = 0; label < classes; label++) votes[label] = 0;
      for (let tree = 0; tree < treesPerOutput; tree++) {
        let node = output * treesPerOutput + tree;
        while (left[node] !== 0)
          node = values[row * columns + feature[node]] <= threshold[node] ? left[node] : right[node];
        votes[right[node]]++;
      }
      let best = 0;
      for (let label = 1; label < classes; label++) if (votes[label] > votes[best]) best = label;
      answers[row * outputs + output] = best;
    }
  }
  return answers;
}
