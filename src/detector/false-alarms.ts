// False alarms an hour for the layouts of a list, each at the threshold that finds the same share of events.

import { range } from 'd3-array';
import type { Study } from '../study/study.ts';
import type { EventFigures } from './detector.ts';
import { falseAlarmsAt } from './operating-point.ts';
import { gives, responsesOf, type Wired } from './responses.ts';

/** Bounds the scores that are in memory at once. */
const LAYOUTS_AT_ONCE = 64;

/** Null for a layout that the study's background cannot wire, and for all if it has none. */
export function falseAlarmsOf(study: Study, layouts: readonly Wired[]): EventFigures['background'][] {
  const background = study.outputs?.tracks?.sources.find(({ kind }) => kind === 'background');
  const wired = range(layouts.length).filter((index) => background && gives(background, layouts[index]));
  const rates = layouts.map((): EventFigures['background'] => null);
  for (const first of range(0, wired.length, LAYOUTS_AT_ONCE)) {
    const some = wired.slice(first, first + LAYOUTS_AT_ONCE);
    const responses = responsesOf(
      study,
      some.map((index) => layouts[index]),
      ['cohort', 'background'],
    );
    some.forEach((index, i) => (rates[index] = falseAlarmsAt(responses[i])));
  }
  return rates;
}
