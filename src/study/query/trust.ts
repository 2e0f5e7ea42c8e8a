// How far a study's order of designs can be trusted, size by size. docs/trust.md has the methods. All is seeded, and
// worked out when first asked for. An overview has no scores by subject, and gets null.

import { rollup, sum } from 'd3-array';
import { designAt, rowHas } from '../../scalp/design-table.ts';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import { canResample, degreesOf, errorBetween, type Estimate, estimateOf } from '../../stats/influence.ts';
import { criticalLargestT } from '../../stats/largest-t.ts';
import { type Candidates, picksUnder, resamplesOf } from '../../stats/optimism.ts';
import { seededRandom } from '../../stats/random.ts';
import { type Agreement, expectedAgreement } from '../../stats/replication.ts';
import { hasSubjects, type ScoreColumns } from '../../stats/score-columns.ts';
import { rowsOfSize } from '../../tradeoff/distribution.ts';
import { choosingScores, spaceOf, type Study } from '../study.ts';
import { trainingWidening } from './judge.ts';
import { bySize, contendersAt, LEAST_DESIGNS, MOST_VISITED, peerSample, SAMPLE, sampleOf, sizesOf } from './peers.ts';

const RESAMPLES = 200;
const TOP_PICKS = 5;

const rowsOf = (study: Study, size: number): Uint32Array => rowsOfSize(spaceOf(study), size);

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
  const rows = contendersAt(study, size);
  if (rows.length < 2) return null;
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
