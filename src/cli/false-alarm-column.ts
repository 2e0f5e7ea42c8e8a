// False alarms an hour, as `rank`, `devices` and the API give them.

import { sum } from 'd3-array';
import { hoursWords, rateWords } from '../detector/describe.ts';
import type { EventFigures } from '../detector/detector.ts';
import { falseAlarmsOf } from '../detector/false-alarms.ts';
import { DEFAULT_GOAL } from '../detector/operating-point.ts';
import type { RankedDesign } from '../study/query/ranked-design.ts';
import type { Study } from '../study/study.ts';
import { type Source, STEP_SECONDS, stepsOf } from '../study/tracks.ts';
import { taskOf } from '../tasks/tasks.ts';

export const FALSE_ALARMS_TITLE = 'False alarms/h';

const backgroundOf = ({ outputs }: Study): Source[] =>
  outputs?.tracks?.sources.filter(({ kind }) => kind === 'background') ?? [];

export const hasBackground = (study: Study): boolean => backgroundOf(study).length > 0;

export function plainRate(own: EventFigures['background'] | undefined): RankedDesign['falseAlarms'] {
  if (!own) return null;
  const { perHour, count, hours } = own;
  return { perHour: perHour.value, low: perHour.low, high: perHour.high, count, hours };
}

export const falseAlarmsCell = (own: RankedDesign['falseAlarms']): string =>
  own ? rateWords({ ...own, value: own.perHour }) : '-';

export function describeFalseAlarms(study: Study): string {
  if (!hasBackground(study)) return '';
  const { data } = study.provenance.background ?? { data: { name: 'the background', simulated: false, limits: [] } };
  const hours = (sum(backgroundOf(study), stepsOf) * STEP_SECONDS) / 3600;
  return [
    `${FALSE_ALARMS_TITLE}: in ${hoursWords(hours)} of ${data.simulated ? 'simulated ' : ''}background (${data.name}), at the threshold that finds ${100 * DEFAULT_GOAL.value}% of ${taskOf(study.provenance).nouns.many}; "-" if it cannot be wired there, or no threshold does.`,
    ...data.limits,
  ].join(' ');
}

/** The rows, with false alarms an hour if the study has background. */
export function withFalseAlarms(study: Study, rows: Iterable<RankedDesign>): Iterable<RankedDesign> {
  if (!hasBackground(study)) return rows;
  const all = [...rows];
  const rates = falseAlarmsOf(
    study,
    all.map(({ channels, cohorts = [] }) => ({ channels, cohortAucs: cohorts.map(({ auc }) => auc) })),
  );
  return all.map((row, i) => ({ ...row, falseAlarms: plainRate(rates[i]) }));
}
