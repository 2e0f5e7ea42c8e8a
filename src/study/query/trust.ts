// How far a study's order of designs can be trusted, size by size. docs/trust.md has the methods. All is seeded, and
// worked out when first asked for. An overview has no scores by subject, and gets null.

import { median, rollup, sum } from 'd3-array';
import { designAt, rowHas } from '../../scalp/design-table.ts';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import { canResample, degreesOf, type Estimate, estimateOf } from '../../stats/influence.ts';
import { type Candidates, picksUnder, resamplesOf } from '../../stats/optimism.ts';
import { seededRandom } from '../../stats/random.ts';
import { type Agreement, expectedAgreement } from '../../stats/replication.ts';
import { hasSubjects, type ScoreColumns } from '../../stats/score-columns.ts';
import { worstRivalAmong } from '../../stats/shortfall.ts';
import { rowsOfSize } from '../../tradeoff/distribution.ts';
import { choosingScores, spaceOf, type Study } from '../study.ts';
import { criticalAmong, judgeRows, LEAST_PEOPLE, trainingWidening } from './judge.ts';
import { bySize, contendersAt, LEAST_DESIGNS, MOST_VISITED, peerSample, SAMPLE, sampleOf, sizesOf } from './peers.ts';

const RESAMPLES = 200;
const TOP_PICKS = 5;

/** A design against the best of its size. */
export interface Standing {
  /** Whether the judge cannot call it worse than the one with the highest AUC. */
  tiedWithBest: boolean;
  /** The most AUC that it may lose to the truly best, at 95% for all of the size at once. Null with too few people. */
  shortfallHigh: number | null;
}

/** The tests of one size, each of which allows for all of its designs. Null where people cannot be resampled. */
const testsAt = bySize((study, size) => {
  const scores = choosingScores(study);
  if (!canResample(scores)) return null;
  const rows = rowsOfSize(spaceOf(study), size);
  const contenders = contendersAt(study, size);
  const sample = study.addedRows.length > 0 ? sampleOf(scores, rows) : peerSample(study, size);
  const isTiedAt = (critical: number, row: number): boolean =>
    judgeRows(study, scores, [row, contenders[0]], { critical }).outcome !== 'worse';
  // Any design could be the truly best one, so several take the place of the baseline (Hsu 1984).
  const criticalOf = (some: readonly Estimate[]): number =>
    criticalAmong(scores, some, (rows.length * some.length) / sample.length, some.slice(0, 20), 'ties');
  // Designs that are clearly worse are no rivals, so a second step leaves them out (Romano and Wolf 2005).
  const first = criticalOf(sample);
  const left = sample.filter(({ row }) => isTiedAt(first, row));
  const second = left.length > 0 && left.length < 0.9 * sample.length ? Math.min(first, criticalOf(left)) : first;
  const isTied = (row: number): boolean => isTiedAt(second, row);
  const candidates = [...contenders, ...left.map(({ row }) => row)].filter(isTied);
  const worstRivalOf = worstRivalAmong(
    [...new Set(candidates)].map((row) => ({ row, ...estimateOf(scores, row) })),
    trainingWidening(study) * first,
  );
  const shortfallOf = (row: number): number | null => {
    const rival = worstRivalOf(estimateOf(scores, row)).row;
    const { interval, people } = judgeRows(study, scores, [rival, row], { critical: first });
    return people < LEAST_PEOPLE ? null : Math.min(1, Math.max(0, interval.high));
  };
  return { isTied, shortfallOf };
});

/** Null in an overview. */
export function standingOf(study: Study, row: number): Standing | null {
  if (!hasSubjects(choosingScores(study))) return null;
  const tests = testsAt(study, spaceOf(study).sizes[row]);
  return { tiedWithBest: tests?.isTied(row) ?? true, shortfallHigh: tests?.shortfallOf(row) ?? null };
}

export const MAY_LOSE = `May lose: the most AUC that a design may lose to the truly best ranked one of its size, at 95% for all at once. It needs ${LEAST_PEOPLE} people.`;

/** A bound is rounded up, so that it stays one. */
export const formatShortfall = (bound: number | null | undefined): string =>
  typeof bound === 'number' ? (Math.ceil(100 * bound - 1e-9) / 100).toFixed(2) : '-';

/** Such as "Within 0.04 of the best of its size". */
export function describeStanding({ tiedWithBest, shortfallHigh }: Standing, peers = 'its size'): string {
  if (shortfallHigh === null) return `Too little data to set it against the best of ${peers}`;
  const bound = formatShortfall(shortfallHigh);
  if (shortfallHigh === 0) return `Loses nothing to the best of ${peers}`;
  return tiedWithBest ? `Within ${bound} of the best of ${peers}` : `Below the best of ${peers}, by up to ${bound}`;
}

export interface Ties {
  size: number;
  bestRow: number;
  designs: number;
  /** With the best itself. */
  tied: number;
  /** Whether `tied` is scaled up from evenly spaced designs. */
  estimated: boolean;
  /** That of the design with the highest AUC, and the median over the designs. */
  shortfallHigh: number | null;
  medianShortfallHigh: number | null;
}

export const tiesAt = bySize((study, size): Ties | null => {
  const rows = rowsOfSize(spaceOf(study), size);
  if (rows.length === 0 || !hasSubjects(choosingScores(study))) return null;
  const [bestRow] = contendersAt(study, size);
  const tests = testsAt(study, size);
  const step = Math.ceil(rows.length / MOST_VISITED);
  const visited = rows.filter((_, i) => i % step === 0);
  const share = tests ? visited.filter(tests.isTied).length / visited.length : 1;
  return {
    size,
    bestRow,
    designs: rows.length,
    tied: Math.max(1, Math.round(share * rows.length)),
    estimated: step > 1,
    shortfallHigh: tests?.shortfallOf(bestRow) ?? null,
    medianShortfallHigh: median(peerSample(study, size), ({ row }) => tests!.shortfallOf(row)) ?? null,
  };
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
