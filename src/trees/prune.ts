import { impurityOf, LEAF, type Tree } from './tree.ts';

/** Splits that are pruned together, with the impurity that they remove. */
interface Branch {
  gain: number;
  splits: number;
}

const strengthOf = ({ gain, splits }: Branch): number => gain / splits;

/**
 * Minimal cost-complexity pruning (Breiman et al. 1984, section 3.3). For a price `alpha` a leaf, the smallest subtree
 * with the least `impurity + alpha * leaves` keeps just the splits whose value here is above `alpha`. Leaves have 0.
 */
export function pruningAlphas(tree: Tree): Float64Array {
  const { column, right } = tree;
  const alphas = new Float64Array(column.length);
  const below: Branch[][] = [];
  // Backwards through the preorder, a node finds its two children's branches on top of the stack, weakest first.
  for (let node = column.length - 1; node >= 0; node--) {
    if (column[node] === LEAF) {
      below.push([]);
      continue;
    }
    const branches = below.pop()!.concat(below.pop()!);
    branches.sort((a, b) => strengthOf(a) - strengthOf(b));
    const gain = impurityOf(tree, node) - impurityOf(tree, node + 1) - impurityOf(tree, right[node]);
    const own = { gain, splits: 1 };
    // A branch that is stronger than the split above it cannot outlive that split, so they go together.
    while (branches.length > 0 && strengthOf(branches.at(-1)!) > strengthOf(own)) {
      const stronger = branches.pop()!;
      own.gain += stronger.gain;
      own.splits += stronger.splits;
    }
    alphas[node] = strengthOf(own);
    branches.push(own);
    below.push(branches);
  }
  column.forEach((tested, node) => {
    if (tested === LEAF) return;
    for (const child of [node + 1, right[node]]) alphas[child] = Math.min(alphas[child], alphas[node]);
  });
  return alphas;
}

/** A tree that answers with one class, and is ready to be cut to any size. */
export interface VotingTree extends Tree {
  /** Each node's commonest class, and of equals the lowest. */
  votes: Uint8Array;
  /** As `pruningAlphas`, but a split also goes as soon as every leaf below it gives the same vote. */
  alphas: Float64Array;
}

export function toVotingTree(tree: Tree): VotingTree {
  const { column, right, counts, classes } = tree;
  const votes = new Uint8Array(column.length);
  const alphas = pruningAlphas(tree);
  for (let node = column.length - 1; node >= 0; node--) {
    for (let label = 1; label < classes; label++)
      if (counts[node * classes + label] > counts[node * classes + votes[node]]) votes[node] = label;
    if (column[node] !== LEAF && votes[node + 1] === votes[right[node]])
      alphas[node] = Math.min(alphas[node], Math.max(alphas[node + 1], alphas[right[node]]));
  }
  return { ...tree, votes, alphas };
}

/** Gives the least price of a leaf at which these trees have no more than so many nodes in all, one each at the least. */
export function alphaFinder(trees: readonly VotingTree[]): (mostNodes: number) => number {
  const all = new Float64Array(trees.reduce((total, { alphas }) => total + alphas.length, 0));
  let splits = 0;
  for (const { alphas } of trees) for (const alpha of alphas) if (alpha > 0) all[splits++] = alpha;
  const rising = all.subarray(0, splits).sort();
  return (mostNodes) => {
    const kept = Math.floor((mostNodes - trees.length) / 2);
    return kept >= splits ? 0 : rising[splits - 1 - kept];
  };
}
