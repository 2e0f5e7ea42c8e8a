import { cross, range } from 'd3-array';
import { type Random, seededRandom, shuffled } from '../../../stats/random.ts';
import { binTable, type Table } from '../../../trees/bins.ts';
import { byColumn, growExtraTree } from '../../../trees/extra-tree.ts';
import { growBaggedTree } from '../../../trees/forest.ts';
import { classify, MOST_NODES, NODE_BYTES, type PackedForest, packForests } from '../../../trees/packed.ts';
import { alphaFinder, toVotingTree, type VotingTree } from '../../../trees/prune.ts';

export const MODELS = ['extra-trees', 'random-forest'] as const;
/** Multiples of 8, for the eight cores of the paper's processor. */
const TREE_COUNTS = [64, 32, 16, 8];
const TRIALS = 4;
const INNER_FOLDS = 4;
/** The search looks at a uniform sample of so many windows. The chosen forest is then grown on all. */
const MOST_SEARCHED = 1500;

/** Windows with their features and classes. */
export interface Labelled {
  table: Table;
  outputs: number;
  classes: number;
  /** `[rows, outputs]`. */
  labels: Uint8Array;
  /** Whose each row is, or which block of time it lies in. No unit is on both sides of a split. */
  units: Uint16Array;
}

interface Growth {
  model: (typeof MODELS)[number];
  candidates: number;
  minLeafExamples: number;
}

export interface Fitted {
  settings: Growth & { treesPerOutput: number };
  forest: PackedForest;
}

const bytesOfStumps = (trees: number): number => 3 * NODE_BYTES * trees;

/** Room for one split in each tree of the smallest forests. */
export const leastBytes = (outputs: number): number => bytesOfStumps(outputs * TREE_COUNTS.at(-1)!);

export function rowsOf(data: Labelled, rows: readonly number[]): Labelled {
  const { table, outputs } = data;
  const { columns } = table;
  const [values, labels] = [new Float32Array(rows.length * columns), new Uint8Array(rows.length * outputs)];
  rows.forEach((row, at) => {
    values.set(table.values.subarray(row * columns, (row + 1) * columns), at * columns);
    labels.set(data.labels.subarray(row * outputs, (row + 1) * outputs), at * outputs);
  });
  const units = Uint16Array.from(rows, (row) => data.units[row]);
  return { ...data, table: { rows: rows.length, columns, values }, labels, units };
}

/** The usual extra trees, and a few other ways to grow a forest. */
function drawGrowths(columns: number, random: Random): Growth[] {
  const [usual, ...others] = cross(
    cross(MODELS, [Math.floor(Math.sqrt(columns)), Math.ceil(columns / 2)]),
    [1, 4],
    ([model, candidates], minLeafExamples) => ({ model, candidates, minLeafExamples }),
  );
  return [usual, ...shuffled(random, others).slice(0, TRIALS - 1)];
}

/** A forest for each output. Its first trees are the same however many are asked for. */
function grow(
  { table, outputs, classes, labels }: Labelled,
  growth: Growth,
  trees: number,
  seed: number,
): VotingTree[][] {
  const prepared = growth.model === 'extra-trees' ? byColumn(table) : binTable(table);
  return range(outputs).map((output) => {
    const examples = { classes, labels: labels.filter((_, cell) => cell % outputs === output) };
    const random = seededRandom(seed, 'artifact trees', output);
    return range(trees).map(() =>
      toVotingTree(
        'bins' in prepared
          ? growBaggedTree({ ...examples, table: prepared }, growth, random)
          : growExtraTree(prepared, examples, growth, random),
      ),
    );
  });
}

/** Gives the first trees of each forest, pruned to a budget. Budgets that prune alike share one result. */
function pruner(forests: readonly VotingTree[][], trees: number): (budgetBytes: number) => PackedForest {
  const first = forests.map((forest) => forest.slice(0, trees));
  const alphaFor = alphaFinder(first.flat());
  const known = new Map<number, PackedForest>();
  return (budgetBytes) => {
    const alpha = alphaFor(Math.min(MOST_NODES, Math.floor(budgetBytes / NODE_BYTES)));
    if (!known.has(alpha)) known.set(alpha, packForests(first, alpha));
    return known.get(alpha)!;
  };
}

function countRight(forest: PackedForest, { table, labels }: Labelled): number {
  return classify(forest, table).reduce((right, answer, cell) => right + +(answer === labels[cell]), 0);
}

export const SEARCH_STEPS = TRIALS + 1;

/**
 * In place of the paper's TPOT: for each budget, the settings whose pruned forest is most accurate on units held out
 * within `data`, grown again on all of it. It needs two units or more, and budgets of `leastBytes` or more.
 */
export function fitToBudgets(
  data: Labelled,
  budgetsBytes: readonly number[],
  seed: number,
  onStep?: () => void,
): Fitted[] {
  const growths = drawGrowths(data.table.columns, seededRandom(seed, 'artifact settings'));
  const sample = shuffled(seededRandom(seed, 'artifact search'), range(data.table.rows))
    .slice(0, MOST_SEARCHED)
    .sort((a, b) => a - b);
  const units = [...new Set(sample.map((row) => data.units[row]))];
  const splits = range(units.length > 1 ? Math.min(INNER_FOLDS, units.length) : 0).map((fold) =>
    [false, true].map((held) =>
      rowsOf(
        data,
        sample.filter((row) => (units.indexOf(data.units[row]) % INNER_FOLDS === fold) === held),
      ),
    ),
  );

  const trials = growths.flatMap((growth) => {
    const grown = splits.map(([training]) => grow(training, growth, TREE_COUNTS[0], seed));
    const tried = TREE_COUNTS.map((trees) => {
      const pruners = grown.map((forests) => pruner(forests, trees));
      const known = new Map<PackedForest, number>();
      const rightIn = (forest: PackedForest, fold: number): number =>
        known.get(forest) ?? known.set(forest, countRight(forest, splits[fold][1])).get(forest)!;
      const right = budgetsBytes.map((bytes) =>
        bytes < bytesOfStumps(trees * data.outputs)
          ? -1
          : pruners.reduce((total, prune, fold) => total + rightIn(prune(bytes), fold), 0),
      );
      return { growth, trees, right };
    });
    onStep?.();
    return tried;
  });

  const winners = budgetsBytes.map((_, budget) => trials.reduce((a, b) => (b.right[budget] > a.right[budget] ? b : a)));
  const fitted: Fitted[] = [];
  for (const growth of growths) {
    const own = [...new Set(winners)].filter((winner) => winner.growth === growth);
    if (own.length === 0) continue;
    const forests = grow(data, growth, Math.max(...own.map(({ trees }) => trees)), seed);
    for (const winner of own) {
      const prune = pruner(forests, winner.trees);
      const settings = { ...growth, treesPerOutput: winner.trees };
      for (const [budget, bytes] of budgetsBytes.entries())
        if (winners[budget] === winner) fitted[budget] = { settings, forest: prune(bytes) };
    }
  }
  onStep?.();
  return fitted;
}
