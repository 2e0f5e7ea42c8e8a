import { max, mean, range, rollups, sort, sum } from 'd3-array';
import { InputError } from '../../errors/input-error.ts';
import { taskOf } from '../../tasks/tasks.ts';
import { bytesOfForest, classify, MOST_NODES, NODE_BYTES } from '../../trees/packed.ts';
import type { Lab, Report } from '../lab.ts';
import { channelsOfDesign } from './channels.ts';
import { DEFAULT_BUDGET_KB, KB } from './describe.ts';
import { type ArtifactScores, scoreAnswers } from './detector/scores.ts';
import { fitToBudgets, type Labelled, leastBytes, rowsOf, SEARCH_STEPS } from './detector/search.ts';
import { storedForest } from './file.ts';
import { type DetectorPlan, planDetector } from './plan-detector.ts';
import type { ArtifactDetector } from './results.ts';
import { readSeconds } from './seconds.ts';

const CURVE_KB = range(-1, 10).map((power) => 2 ** power);

/** What the forests that never saw a fold say about it. */
export interface HeldOut {
  rows: number[];
  /** For each budget; the answers are `[rows, outputs]`. */
  results: { answers: Uint8Array; modelBytes: number }[];
}

/** The search, the growing and the pruning are handed the training side alone. */
export function crossValidate(
  { protocol, subjects, source, seed }: DetectorPlan,
  data: Labelled,
  budgetsKb: readonly number[],
  onStep: () => void,
): HeldOut[] {
  const budgetsBytes = budgetsKb.map((kb) => kb * KB);
  const folds = protocol.folds.flatMap(({ test }) => {
    const isHeld = subjects.map(({ id }) => test.includes(id));
    const [training, rows] = [false, true].map((held) =>
      range(data.table.rows).filter((row) => isHeld[data.units[row]] === held),
    );
    if (rows.length === 0 || training.length === 0) return [];
    const { table } = rowsOf(data, rows);
    const results = fitToBudgets(rowsOf(data, training), budgetsBytes, seed, onStep).map(({ forest }) => ({
      answers: classify(forest, table),
      modelBytes: bytesOfForest(forest),
    }));
    return { rows, results };
  });
  if (folds.length > 0) return folds;
  throw new InputError(
    `Too few recordings of ${source.name} have these channels to hold any out. Choose other channels.`,
  );
}

function scoreFolds(data: Labelled, folds: readonly HeldOut[], budget: number): ArtifactScores {
  const tested = rowsOf(
    data,
    folds.flatMap(({ rows }) => rows),
  );
  return scoreAnswers(tested, answersOf(folds, budget));
}

const answersOf = (folds: readonly HeldOut[], budget: number): Uint8Array =>
  Uint8Array.from(folds.flatMap(({ results }) => [...results[budget].answers]));

function accuraciesOf({
  accuracy,
  accuracyLow,
  accuracyHigh,
  f1,
}: ArtifactScores): NonNullable<ArtifactDetector['inFileOrder']> {
  return { accuracy, accuracyLow, accuracyHigh, f1 };
}

/** The same windows, dealt again into equal runs in the order of the files. */
function inFileOrder({ entries, onsetsSeconds, subjects }: DetectorPlan, data: Labelled): Labelled {
  const places = entries.flatMap(({ recording: { path } }, entry) =>
    onsetsSeconds[entry].map((seconds) => ({ path, seconds })),
  );
  const rows = sort(
    places.keys(),
    (row) => places[row].path,
    (row) => places[row].seconds,
  );
  return {
    ...rowsOf(data, rows),
    units: Uint16Array.from(rows, (_, i) => Math.floor((i * subjects.length) / rows.length)),
  };
}

/** Measures the method on held-out windows at every size, and then trains the detector to keep on all of them. */
export async function trainDetector(plan: DetectorPlan, budgetKb: number, report: Report): Promise<ArtifactDetector> {
  const { source, protocol, mode, channels, rateHz, seed, outputs, rule } = plan;
  const leastKb = Math.ceil((100 * leastBytes(outputs)) / KB) / 100;
  if (!(budgetKb >= leastKb && Number.isFinite(budgetKb)))
    throw new InputError(
      `${budgetKb} kB cannot hold ${8 * outputs} trees of one split each. Give a budget of ${leastKb} kB or more.`,
    );
  const data = await readSeconds(plan, source.name, report);

  const reordered = protocol.unit === 'excerpt-block' ? inFileOrder(plan, data) : null;
  const steps = ((reordered ? 2 : 1) * protocol.folds.length + 1) * SEARCH_STEPS;
  let done = 0;
  const onStep = (): void => report('Growing forests', ++done, steps);
  const budgetsKb = [...new Set([...CURVE_KB.filter((kb) => kb >= leastKb), budgetKb])].sort((a, b) => a - b);
  const folds = crossValidate(plan, data, budgetsKb, onStep);
  const [{ settings, forest }] = fitToBudgets(data, [budgetKb * KB], seed, onStep);

  const rows = folds.flatMap((fold) => fold.rows);
  const chosen = budgetsKb.indexOf(budgetKb);
  const answers = answersOf(folds, chosen);
  const kindAt = (cell: number): number => plan.kinds[rows[Math.floor(cell / outputs)] * outputs + (cell % outputs)];
  const mostKb = (MOST_NODES * NODE_BYTES) / KB;
  return {
    ...scoreFolds(data, folds, chosen),
    modelBytes: bytesOfForest(forest),
    budgetKb,
    mode,
    channels,
    rateHz,
    classNames: data.classNames,
    settings,
    seed,
    data: source,
    protocol: {
      kind: protocol.kind === 'holdout' ? 'holdout' : 'cross-validation',
      unit: protocol.unit ?? 'subject',
      units: new Set(rows.map((row) => data.units[row])).size,
    },
    windows: rows.length,
    inFileOrder:
      reordered && accuraciesOf(scoreFolds(reordered, crossValidate(plan, reordered, [budgetKb], onStep), 0)),
    folds: folds.map(({ rows: own, results }) => {
      const held = rowsOf(data, own);
      return {
        windows: own.length,
        artifactShare: mean(held.labels, (label) => +(label > 0))!,
        accuracy: scoreAnswers(held, results[chosen].answers).accuracy,
        modelBytes: results[chosen].modelBytes,
      };
    }),
    labels: rollups(
      answers.keys(),
      (cells) => ({ count: cells.length, flagged: sum(cells, (cell) => +(answers[cell] > 0)) }),
      kindAt,
    )
      .sort(([a], [b]) => a - b)
      .map(([kind, counts]) => ({ label: kind === 0 ? 'clean' : rule.positive[kind - 1], ...counts })),
    curve: budgetsKb.map((kb, budget) => ({
      budgetKb: kb,
      modelBytes: max(folds, ({ results }) => results[budget].modelBytes)!,
      ...accuraciesOf(scoreFolds(data, folds, budget)),
    })),
    notes: [
      ...plan.notes,
      ...(budgetKb > mostKb
        ? [`Indices of 16 bits reach ${mostKb} kB of nodes, so no more of the budget can be used.`]
        : []),
    ],
    forest: storedForest(forest),
  };
}

/** On the study's own recordings and folds. A study of another task serves if its recordings have artifact labels too. */
export async function runDetector(
  { study, plan, report }: Lab,
  { electrodes }: { electrodes?: string[] },
): Promise<ArtifactDetector> {
  const { data, task, seed, protocol } = study.provenance;
  const options = {
    seed,
    channels: electrodes && channelsOfDesign(electrodes, [study.montage]),
    rule: taskOf({ task }).labelsArtifacts ? task.rule : undefined,
  };
  return trainDetector(
    planDetector({ source: data, entries: plan.entries }, options, protocol),
    DEFAULT_BUDGET_KB,
    report,
  );
}
