// The designs of one size, and the few that stand for them where they are many. All is seeded, and worked out once.

import { canResample, type Estimate, estimateOf } from '../../stats/influence.ts';
import { risingOrder } from '../../stats/order.ts';
import { randomIndex, seededRandom } from '../../stats/random.ts';
import type { FullScoreColumns } from '../../stats/score-columns.ts';
import { peersOf, rowsOfSize } from '../../tradeoff/distribution.ts';
import { choosingScores, spaceOf, type Study } from '../study.ts';

/** This many designs, drawn at random, stand for all of a size. */
export const SAMPLE = 600;
/** Up to this many designs of a size are gone through one by one. */
export const MOST_VISITED = 10_000;
/** An order of fewer designs has no useful correlation. */
export const LEAST_DESIGNS = 5;

/** Keeps a function's answer for each study and electrode count. */
export function bySize<T>(work: (study: Study, size: number) => T): (study: Study, size: number) => T {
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

/** The rows of one size, or of very many those with the highest AUCs, best first. */
export const contendersAt = bySize((study, size) => {
  const rows = rowsOfSize(spaceOf(study), size);
  const { auc } = choosingScores(study);
  return risingOrder(Float32Array.from(rows, (row) => -auc[row]))
    .slice(0, MOST_VISITED)
    .map((place) => rows[place]);
});
