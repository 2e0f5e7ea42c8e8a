import { mean, sum } from 'd3-array';
import type { Interval } from '../../stats/intervals.ts';
import type { Provenance } from '../../study/file/manifest.ts';
import { ALPHA } from '../../study/plan/tasks.ts';
import { meanInterval } from '../rankings/summaries.ts';
import type { Results } from '../results.ts';
import { type Confusion, confusionFor, fScore, type Method, METHODS } from './detectors/protocol.ts';
import { QUOTED_ONE_CLASS } from './quoted.ts';
import { countInHair, isComfortable, recommend } from './recommend.ts';
import { electrodesOf, REFERENCE_SETUP, type Setup } from './setups.ts';

type Stored = Results['oneClass']['setups'][number];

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

export interface SetupRow extends Setup {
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
  /** Only the alpha task has one. */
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

function rowOf(setup: Stored, positive: 0 | 1): SetupRow {
  const { name, channels, fromPaper } = setup;
  const methods = Object.fromEntries(METHODS.map((method) => [method, scoresOf(setup, method, positive)]));
  return {
    name,
    channels,
    electrodes: electrodesOf(setup),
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
  { setups }: Results['oneClass'],
  task: Provenance['task'],
  positive: 0 | 1,
): Comparison | null {
  if (setups.length === 0) return null;
  const rows = setups.map((setup) => rowOf(setup, positive));
  const allPositive = ([tp, fn, fp, tn]: Confusion): number => fScore([tp + fn, 0, fp + tn, 0]);
  return {
    positiveClass: task.classNames[positive],
    alwaysPositive: mean(bySubject(setups[0].detectors[0].confusions, positive, allPositive))!,
    setups: rows,
    recommendation: task.id === ALPHA ? recommendationOf(rows) : null,
  };
}
