import { greatest, quantile, range } from 'd3-array';
import { labelsOfSeconds, scoresOfWindows, tableOfSeconds } from '../../../signal/seconds.ts';
import type { WindowSet } from '../../../signal/window-set.ts';
import { auc } from '../../../stats/auc.ts';
import { type Random, seededRandom } from '../../../stats/random.ts';
import type { Table } from '../../../trees/bins.ts';
import { classShares, growForest } from '../../../trees/forest.ts';
import { boostedLogOdds, boostTrees } from './boosting.ts';
import { FEATURES, FRAMES } from './features.ts';
import {
  ACCEPTED_SHARE,
  type ByClass,
  type Confusion,
  confusionFor,
  evenly,
  fScore,
  type Method,
  splitInTime,
} from './protocol.ts';
import { scalerOf } from './scaling.ts';
import { createUsad, trainUsad } from './usad.ts';

/** Ferrari et al. (2021), section IV-B. They give no settings for the boosting, so these are scikit-learn's defaults. */
const FOREST = { trees: 500, maxDepth: 5, minLeafExamples: 1 };
const BOOSTING = { trees: 100, maxDepth: 3, rate: 0.1 };

/** One fold of one person, on all channels of a window set that `featureReader` filled. */
export interface FoldJob {
  subject: string;
  fold: number;
  seed: number;
  /** Names the channels, so that each set-up has random numbers and checkpoints of its own. */
  stream: string;
}

export interface FoldOutcome {
  method: Method;
  /** The one class that the model saw, or null for both. */
  trainedOn: 0 | 1 | null;
  /** The highest score that still counts as the trained class, or for the trees as class 0. */
  threshold: number;
  auc: number;
  confusion: Confusion;
}

type Scorer = (table: Table) => Float32Array;

/** A row for each second of these windows, with `count` of each channel's inputs from `first` on. */
function tableOf(set: WindowSet, windows: readonly number[], first: number, count: number): Table {
  const channels = set.tokens / set.tokensPerChannel;
  const { rows, values } = tableOfSeconds(set, windows, range(channels));
  const wanted = (i: number): boolean => i % set.inputs >= first && i % set.inputs < first + count;
  return { rows, columns: channels * count, values: values.filter((_, i) => wanted(i)) };
}

/** Scores up to the threshold count as class `low`, which the confusion then has as its class 1. */
function confusionAt(scores: readonly Float32Array[], low: 0 | 1, threshold: number): Confusion {
  return [scores[low], scores[1 - low]].flatMap((own) => {
    const below = own.filter((score) => score <= threshold).length;
    return [below, own.length - below];
  }) as Confusion;
}

function judge(scores: Float32Array[], low: 0 | 1, threshold: number): Omit<FoldOutcome, 'method' | 'trainedOn'> {
  const confusion = confusionAt(scores, low, threshold);
  const isHigh = scores.flatMap((own, label) => Array.from(own, () => +(label !== low)));
  return {
    threshold,
    auc: auc([...scores[0], ...scores[1]], isHigh),
    confusion: confusionFor(confusion, low),
  };
}

/** The control: what the autoencoder would score if it had learned nothing but the mean. */
function distanceFromMean({ rows, columns, values }: Table): Scorer {
  const centre = new Float64Array(columns);
  values.forEach((value, i) => (centre[i % columns] += value / rows));
  return (table) =>
    new Float32Array(table.rows).map((_, row) =>
      Math.sqrt(centre.reduce((sum, mean, column) => sum + (table.values[row * columns + column] - mean) ** 2, 0)),
    );
}

interface Split {
  train: ByClass;
  /** The training windows with the larger class thinned to the size of the smaller. */
  balanced: ByClass;
  test: ByClass;
}

async function oneClassOutcomes(set: WindowSet, split: Split, own: 0 | 1, random: Random): Promise<FoldOutcome[]> {
  const framesOf = (windows: number[]): Table => tableOf(set, windows, FEATURES.length, FRAMES * FEATURES.length);
  const raw = framesOf(split.train[own]);
  const scale = scalerOf(raw);
  const training = scale(raw);
  const [tested, labelled] = [split.test, split.balanced].map((side) => side.map(framesOf).map(scale));
  // The latent size is half of channels times features (section IV-B).
  const usad = await createUsad(training.columns, training.columns / FRAMES / 2, random);
  trainUsad(usad, training, random);

  const scoresOf = (score: Scorer, tables: Table[]): Float32Array[] =>
    tables.map((table) => scoresOfWindows(set, score(table)));
  const outcome = (method: Method, score: Scorer, tuned?: number): FoldOutcome => ({
    method,
    trainedOn: own,
    ...judge(scoresOf(score, tested), own, tuned ?? quantile(scoresOf(score, [training])[0], ACCEPTED_SHARE)!),
  });
  const known = scoresOf(usad.score, labelled);
  const tuned = greatest(known[own], (threshold) => fScore(confusionAt(known, own, threshold)));
  return [
    outcome('usad', usad.score),
    outcome('usad-tuned', usad.score, tuned),
    outcome('distance', distanceFromMean(training)),
  ];
}

function treeOutcomes(set: WindowSet, { balanced, test }: Split, random: Random): FoldOutcome[] {
  const secondsOf = (windows: number[]): Table => tableOf(set, windows, 0, FEATURES.length);
  const [table, labels] = [secondsOf(balanced.flat()), labelsOfSeconds(set, balanced.flat())];
  const forest = growForest(table, labels, 2, FOREST, random);
  const boosted = boostTrees(table, labels, BOOSTING);
  const outcome = (method: Method, threshold: number, score: Scorer): FoldOutcome => {
    const scores = test.map((windows) => scoresOfWindows(set, score(secondsOf(windows))));
    return { method, trainedOn: null, ...judge(scores, 0, threshold) };
  };
  return [
    outcome('forest', 0.5, (tested) => classShares(forest, tested).filter((_, i) => i % 2 === 1)),
    outcome('boosting', 0, (tested) => boostedLogOdds(boosted, tested)),
  ];
}

/** Trains every detector on five sixths of a person's time, and tests it on the rest. The windows must be in order of time. */
export async function scoreFold(set: WindowSet, { subject, fold, seed, stream }: FoldJob): Promise<FoldOutcome[]> {
  const own = range(set.labels.length).filter((window) => set.subjectIds[set.subjects[window]] === subject);
  const byClass = [0, 1].map((label) => own.filter((window) => set.labels[window] === label)) as ByClass;
  const { train, test } = splitInTime(byClass, fold);
  const fewest = Math.min(train[0].length, train[1].length);
  const split = { train, test, balanced: train.map((windows) => evenly(windows, fewest)) as ByClass };
  const randomFor = (part: string | number): Random => seededRandom(seed, 'one-class', stream, subject, fold, part);
  return [
    ...(await oneClassOutcomes(set, split, 0, randomFor(0))),
    ...(await oneClassOutcomes(set, split, 1, randomFor(1))),
    ...treeOutcomes(set, split, randomFor('trees')),
  ];
}
