// The threshold and figures of a detector whose study has no tracks, from its held-out windows.

import { rollups, sort, sum } from 'd3-array';
import { shareOverPeople } from '../stats/bootstrap.ts';
import type { Interval } from '../stats/intervals.ts';
import type { Score } from '../study/layouts.ts';
import { logitsOf } from '../study/run/score-layouts.ts';
import type { Study } from '../study/study.ts';
import type { HeldOut } from './detector.ts';

/** The highest threshold that marks this share of the positive windows. */
export async function windowPoint(
  study: Study,
  { channels, cohortAucs }: Score,
  share: number,
): Promise<{ threshold: number; figures: NonNullable<HeldOut['windows']> }> {
  const { subjects, labels, cohortOfSubject } = study.outputs!;
  const { logits, queries } = await logitsOf(study, study.outputs!, [{ channels }], 'test');
  const windows = queries
    .map((window, i) => ({ person: subjects[window], label: labels[window], score: logits[i] }))
    .filter(({ person }) => !cohortOfSubject || cohortAucs[cohortOfSubject[person]] !== null);
  const [negatives, positives] = [0, 1].map((wanted) => windows.filter(({ label }) => label === wanted));
  const last = sort(positives, ({ score }) => -score)[Math.ceil(share * positives.length - 1e-9) - 1];
  const threshold = Math.floor(1000 * last.score) / 1000;
  const rightIn = (own: typeof windows): Interval =>
    shareOverPeople(
      rollups(
        own,
        (some): [number, number] => [sum(some, ({ score, label }) => +(score >= threshold === !!label)), some.length],
        ({ person }) => person,
      ).map(([, counts]) => counts),
    );
  const people = new Set(windows.map(({ person }) => person)).size;
  return { threshold, figures: { people, sensitivity: rightIn(positives), specificity: rightIn(negatives) } };
}
