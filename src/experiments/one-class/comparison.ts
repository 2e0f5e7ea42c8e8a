type Row = Record<string, { fScore: number; spread: number } | undefined>;

const row = (...cells: [number, number][]): Row =>
  Object.fromEntries(
    ['CzOz', 'all', 'noCz', 'wearable', 'refT7', 'Fp1Fp2'].map((name, i) => [
      name,
      { fScore: cells[i][0], spread: cells[i][1] },
    ]),
  );

/** Ferrari et al. (2021), table II: the autoencoder's F-score over six folds, with the ± that it prints. */
export const QUOTED_ONE_CLASS = {
  source:
    'Quoted from Ferrari et al. (2021), table II: other recordings (one person, tattoo electrodes), with ± over six folds. The paper chose “wearable”.',
  nonAlpha: row([0.84, 0.14], [0.85, 0.13], [0.78, 0.17], [0.71, 0.27], [0.72, 0.18], [0.72, 0.16]),
  alpha: row([0.94, 0.06], [0.82, 0.11], [0.81, 0.12], [0.78, 0.21], [0.74, 0.26], [0.71, 0.24]),
};

import { least, max, mean, sum } from 'd3-array';
import type { Montage } from '../../scalp/montages.ts';
import type { Interval } from '../../stats/intervals.ts';
import type { Provenance } from '../../study/provenance.ts';
import { taskOf } from '../../tasks/tasks.ts';
import { isOffTheHair } from '../../tradeoff/comfort.ts';
import { meanInterval } from '../pooling.ts';
import { type Confusion, confusionFor, fScore, type Method, METHODS } from './detectors/protocol.ts';
import type { OneClass } from './results.ts';
import { electrodesOf, REFERENCE_SETUP, type Setup } from './setups.ts';

/** The paper gives no number for "near". With this one, the rule makes the paper's own choice from its table II. */
export const NEAR = 0.05;

/** The one demand that the paper makes (section III-B). */
export const isComfortable = (setup: Setup): boolean => !electrodesOf(setup).includes('Cz');

export const countInHair = (setup: Setup & Pick<Montage, 'sites'>): number =>
  electrodesOf(setup).filter((name) => !isOffTheHair(name, setup)).length;

/**
 * The rule of Ferrari et al. (2021), section III-B. Of the comfortable set-ups, those are near that come within `NEAR`
 * of the reference, or of the best of them if that is lower. The fewest channels win, then the fewest electrodes in
 * hair, then the F-score.
 */
export function recommend<T extends Setup>(setups: readonly T[], fScoreOf: (setup: T) => number): T | null {
  const comfortable = setups.filter(isComfortable);
  const reference = setups.find(({ name }) => name === REFERENCE_SETUP);
  const bar = Math.min(max(comfortable, fScoreOf) ?? 1, reference ? fScoreOf(reference) : 1) - NEAR;
  const near = comfortable.filter((setup) => fScoreOf(setup) >= bar - 1e-9);
  const order = (a: T, b: T): number =>
    a.channels.length - b.channels.length || countInHair(a) - countInHair(b) || fScoreOf(b) - fScoreOf(a);
  return least(near, order) ?? null;
}

type Stored = OneClass['setups'][number];

/** Each is a mean over the subjects of their means over the folds. */
export interface MethodScores {
  fScore: Interval;
  /** With the counts of a subject's folds added up first. */
  pooledFScore: number;
  auc: Interval;
  /** The share of the positive class that is called positive, and of the other class that is not. */
  sensitivity: number;
  specificity: number;
  fScoreBySubject: number[];
}

export interface SetupRow extends Setup, Pick<Montage, 'sites'> {
  electrodes: string[];
  electrodesInHair: number;
  comfortable: boolean;
  fromPaper: boolean;
  methods: Record<Method, MethodScores>;
  quoted: { fScore: number; spread: number } | null;
}

export interface Recommendation {
  name: string;
  /** The autoencoder's F-score minus that on the reference set-up, paired by subject. */
  minusReference: Interval | null;
  /** For how many subjects the rule gives the same set-up from their scores alone. */
  subjectsAgreeing: number;
}

/** All set-ups, with one class as the positive one: the class that the one-class methods train on and that F counts. */
export interface Comparison {
  positiveClass: string;
  /** The F-score of calling every window positive. */
  alwaysPositive: number;
  setups: SetupRow[];
  /** Only a task that has the paper's set-ups has one. */
  recommendation: Recommendation | null;
}

function bySubject(confusions: Confusion[][], positive: 0 | 1, measure: (confusion: Confusion) => number): number[] {
  return confusions.map((folds) => mean(folds, (confusion) => measure(confusionFor(confusion, positive)))!);
}

const totalOf = (folds: Confusion[]): Confusion => folds[0].map((_, i) => sum(folds, (own) => own[i])) as Confusion;

function scoresOf({ detectors }: Stored, method: Method, positive: 0 | 1): MethodScores {
  const { auc, confusions } = detectors.find(
    (own) => own.method === method && (own.trainedOn ?? positive) === positive,
  )!;
  const fScoreBySubject = bySubject(confusions, positive, fScore);
  return {
    fScore: meanInterval(fScoreBySubject, 0),
    pooledFScore: mean(confusions, (folds) => fScore(confusionFor(totalOf(folds), positive)))!,
    auc: meanInterval(auc, 0),
    sensitivity: mean(bySubject(confusions, positive, ([tp, fn]) => tp / (tp + fn)))!,
    specificity: mean(bySubject(confusions, positive, ([, , fp, tn]) => tn / (fp + tn)))!,
    fScoreBySubject,
  };
}

function rowOf(setup: Stored & Pick<Montage, 'sites'>, positive: 0 | 1): SetupRow {
  const { name, channels, fromPaper, sites } = setup;
  const methods = Object.fromEntries(METHODS.map((method) => [method, scoresOf(setup, method, positive)]));
  return {
    name,
    channels,
    electrodes: electrodesOf(setup),
    ...(sites && { sites }),
    electrodesInHair: countInHair(setup),
    comfortable: isComfortable(setup),
    fromPaper,
    methods: methods as SetupRow['methods'],
    quoted: (fromPaper && QUOTED_ONE_CLASS[positive ? 'alpha' : 'nonAlpha'][name]) || null,
  };
}

/** The autoencoder's F-score on one set-up minus that on another. */
export function fScoreDifference(row: SetupRow, baseline: SetupRow): Interval {
  const [own, other] = [row, baseline].map(({ methods }) => methods.usad.fScoreBySubject);
  return meanInterval(
    own.map((value, subject) => value - other[subject]),
    -1,
  );
}

function recommendationOf(rows: SetupRow[]): Recommendation | null {
  const pick = recommend(rows, ({ methods }) => methods.usad.fScore.value);
  if (!pick) return null;
  const reference = rows.find(({ name }) => name === REFERENCE_SETUP);
  const agrees = (subject: number): boolean =>
    recommend(rows, ({ methods }) => methods.usad.fScoreBySubject[subject]) === pick;
  return {
    name: pick.name,
    minusReference: reference ? fScoreDifference(pick, reference) : null,
    subjectsAgreeing: pick.methods.usad.fScoreBySubject.filter((_, subject) => agrees(subject)).length,
  };
}

/** Null where no set-up could be scored. */
export function compareSetups(
  { setups, sites }: OneClass,
  task: Provenance['task'],
  positive: 0 | 1,
): Comparison | null {
  if (setups.length === 0) return null;
  const rows = setups.map((setup) => rowOf({ ...setup, sites }, positive));
  const allPositive = ([tp, fn, fp, tn]: Confusion): number => fScore([tp + fn, 0, fp + tn, 0]);
  return {
    positiveClass: task.classNames[positive],
    alwaysPositive: mean(bySubject(setups[0].detectors[0].confusions, positive, allPositive))!,
    setups: rows,
    recommendation: taskOf({ task }).hasPaperSetups ? recommendationOf(rows) : null,
  };
}
