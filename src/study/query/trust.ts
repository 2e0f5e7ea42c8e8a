// How far a study's order of designs can be trusted, size by size. docs/trust.md has the methods. All is seeded, and
// worked out when first asked for. An overview has no scores by subject, and gets null.

import { mean, rollup, sum } from 'd3-array';
import { designAt, rowHas } from '../../scalp/design-table.ts';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import { canResample, degreesOf, errorBetween, type Estimate, estimateOf } from '../../stats/influence.ts';
import { criticalLargestT } from '../../stats/largest-t.ts';
import { type Candidates, picksUnder, resamplesOf } from '../../stats/optimism.ts';
import { risingOrder } from '../../stats/order.ts';
import { randomIndex, seededRandom } from '../../stats/random.ts';
import { type Agreement, expectedAgreement } from '../../stats/replication.ts';
import { type FullScoreColumns, hasSubjects, type ScoreColumns } from '../../stats/score-columns.ts';
import { peersOf, rowsOfSize } from '../../tradeoff/distribution.ts';
import { choosingScores, spaceOf, type Study } from '../study.ts';

/** This many designs, drawn at random, stand for all of a size. */
const SAMPLE = 600;
/** Up to this many designs of a size are gone through one by one. */
export const MOST_VISITED = 10_000;
/** An order of fewer designs has no useful correlation. */
export const LEAST_DESIGNS = 5;
const RESAMPLES = 200;
const TOP_PICKS = 5;

/** Keeps a function's answer for each study and electrode count. */
function bySize<T>(work: (study: Study, size: number) => T): (study: Study, size: number) => T {
  const answers = new WeakMap<Study, Map<number, T>>();
  return (study, size) => {
    const own = answers.get(study) ?? answers.set(study, new Map()).get(study)!;
    if (!own.has(size)) own.set(size, work(study, size));
    return own.get(size)!;
  };
}

/** The electrode counts of which a study holds all designs or a fair sample, and not only devices. */
export const sizesOf = ({ coverage }: Study): number[] =>
  coverage.filter(({ scored }) => scored > 0).map(({ size }) => size);

const rowsOf = (study: Study, size: number): Uint32Array => rowsOfSize(spaceOf(study), size);

/**
 * How much wider the error of an AUC is than the jackknife's, which holds the models fixed. Training on other people adds
 * to the variance in the ratio of those scored to those trained on (Nadeau and Bengio 2003). An applied study trains
 * nothing.
 */
export function aucWidening(study: Study): number {
  const { kind, folds } = study.provenance.protocol;
  if (kind === 'applied') return 1;
  return Math.sqrt(1 + choosingScores(study).subjects.length / mean(folds, ({ train }) => train.length)!);
}

/** The most that simulated cohorts show, whose variance between designs is up to 1.2 times the jackknife's. */
const POSITION_FREE_WIDENING = 1.1;

/**
 * The same for a difference between designs. A model that knows no positions cannot learn that a place did well by
 * chance, so nearly all that training does to it is shared by the designs, and cancels.
 */
export function trainingWidening(study: Study): number {
  return Math.min(
    aucWidening(study),
    study.provenance.training.encoder.positionFree ? POSITION_FREE_WIDENING : Infinity,
  );
}

/** Some of these rows, or all if they are few, in random order. */
export function sampleOf(scores: FullScoreColumns, rows: ArrayLike<number>): (Estimate & { row: number })[] {
  const random = seededRandom(1, 'sample of designs');
  const places = new Set<number>();
  while (places.size < Math.min(SAMPLE, rows.length)) places.add(randomIndex(random, rows.length));
  return Array.from(places, (place) => ({ row: rows[place], ...estimateOf(scores, rows[place]) }));
}

/** A fair sample of the designs of one size. Empty where people cannot be resampled. */
export const peerSample = bySize((study, size) => {
  const scores = choosingScores(study);
  return canResample(scores) ? sampleOf(scores, peersOf(spaceOf(study), size)) : [];
});

const tieTest = bySize((study, size) => {
  const [scores, rows] = [choosingScores(study), rowsOf(study, size)];
  const bestRow = rows.reduce((best, row) => (scores.auc[row] > scores.auc[best] ? row : best));
  if (!canResample(scores)) return { bestRow, isTied: (): boolean => true };
  const sample = study.addedRows.length > 0 ? sampleOf(scores, rows) : peerSample(study, size);
  const best = estimateOf(scores, bestRow);
  const isWithin = (limit: number, { auc, influence }: Estimate): boolean =>
    best.auc - auc <= limit * errorBetween(best.influence, influence);
  const criticalAmong = (some: readonly Estimate[]): number => {
    const [rivals, total] = [some.map(({ influence }) => influence), (rows.length * some.length) / sample.length];
    // Any design could be the truly best one, so several take the place of the baseline (Hsu 1984).
    const baselines = rivals.slice(0, 20);
    return (
      trainingWidening(study) * criticalLargestT(rivals, total, baselines, degreesOf(scores), seededRandom(1, 'ties'))
    );
  };
  // Designs that are clearly worse are no rivals, so a second step leaves them out (Romano and Wolf 2005).
  const first = criticalAmong(sample);
  const left = sample.filter((own) => isWithin(first, own));
  const critical = left.length > 0 && left.length < 0.9 * sample.length ? Math.min(first, criticalAmong(left)) : first;
  return { bestRow, isTied: (row: number): boolean => isWithin(critical, estimateOf(scores, row)) };
});

/** Whether the data cannot tell a design from the best of its size. With too few people, it cannot tell any. */
export function tiedWithBest(study: Study, row: number): boolean | null {
  return hasSubjects(choosingScores(study)) ? tieTest(study, spaceOf(study).sizes[row]).isTied(row) : null;
}

export interface Ties {
  size: number;
  bestRow: number;
  designs: number;
  /** With the best itself. */
  tied: number;
  /** Whether `tied` is scaled up from evenly spaced designs. */
  estimated: boolean;
}

export const tiesAt = bySize((study, size): Ties | null => {
  const rows = rowsOf(study, size);
  if (rows.length === 0 || !hasSubjects(choosingScores(study))) return null;
  const { bestRow, isTied } = tieTest(study, size);
  const step = Math.ceil(rows.length / MOST_VISITED);
  const visited = rows.filter((_, i) => i % step === 0);
  const tied = Math.max(1, Math.round((visited.filter(isTied).length * rows.length) / visited.length));
  return { size, bestRow, designs: rows.length, tied, estimated: step > 1 };
});

export interface Replication extends Agreement {
  size: number;
}

/** Null with too few designs or people. */
export const replicationAt = bySize((study, size): Replication | null => {
  const sample = peerSample(study, size).slice(0, SAMPLE / 2);
  if (sample.length < LEAST_DESIGNS || degreesOf(choosingScores(study)) < 2) return null;
  return { size, ...expectedAgreement(sample, trainingWidening(study), seededRandom(1, 'replication')) };
});

export const replicationOf = (study: Study): Replication[] =>
  sizesOf(study).flatMap((size) => replicationAt(study, size) ?? []);

/** Which design of a size has the highest AUC when people are resampled and the models stay as they are. */
export interface Stability {
  size: number;
  /** How many designs took part: all, or of very many those with the highest AUCs. */
  contenders: number;
  /** The share of resamples whose winner has each electrode, highest first. Those that never win are left out. */
  electrodes: { electrode: string; share: number }[];
  /** The designs with the highest AUCs, best first, and the share of resamples that each wins. */
  picks: { row: number; electrodes: string[]; share: number }[];
}

/** The share of resamples that each row wins, by `Candidates`' cost. Null with too few people. */
export function winShares(scores: ScoreColumns, candidates: Candidates): Map<number, number> | null {
  const random = seededRandom(1, 'stability');
  const resamples = hasSubjects(scores) && resamplesOf(scores, random, RESAMPLES);
  if (!resamples) return null;
  const picks = picksUnder(scores, candidates, resamples, random);
  return rollup(
    picks,
    ({ length }) => length / RESAMPLES,
    (row) => row,
  );
}

export const stabilityAt = bySize((study, size): Stability | null => {
  const { montage, designs } = study;
  const scores = choosingScores(study);
  const all = rowsOf(study, size);
  if (all.length < 2) return null;
  const rows = risingOrder(scores.auc.subarray(all[0], all[0] + all.length).map((auc) => -auc))
    .slice(0, MOST_VISITED)
    .map((place) => all[place]);
  const wins = winShares(scores, { rows, otherCosts: new Float64Array(rows.length), aucWeight: 1 });
  if (!wins) return null;
  const shareWith = (electrode: number): number =>
    Math.round(RESAMPLES * sum(wins, ([row, share]) => (rowHas(designs, row, electrode) ? share : 0))) / RESAMPLES;
  return {
    size,
    contenders: rows.length,
    electrodes: montage.electrodes
      .map((electrode, index) => ({ electrode, share: shareWith(index) }))
      .filter(({ share }) => share > 0)
      .sort((a, b) => b.share - a.share),
    picks: Array.from(rows.subarray(0, TOP_PICKS), (row) => ({
      row,
      electrodes: electrodeNamesOf(montage, designAt(designs, row)),
      share: wins.get(row) ?? 0,
    })),
  };
});
