import type { Device } from '../../scalp/devices.ts';
import type { Interval } from '../../stats/intervals.ts';
import { hasSubjects, readScoreRow } from '../../stats/score-columns.ts';
import type { Study } from '../study.ts';
import { cohortScores } from './cohorts.ts';
import { describePeople, differenceBetween, listOf, placeDevice } from './devices.ts';
import { type MorePeople, morePeopleNeeded } from './more-people.ts';

/** A difference in one person's AUC that is worth a mention. */
export const NOTABLE_DIFFERENCE = 0.05;

export interface DeviceComparison {
  sentence: string;
  /** The first device's AUC minus the second's. Null unless both are scored. */
  difference: Interval | null;
  morePeople: MorePeople | null;
  /** Each subject who has both classes and both devices, those who favour the first device most coming first. */
  subjects: { id: string; windows: number; first: number; second: number }[];
}

function describeDifference(first: string, second: string, { value, low, high }: Interval, people: string): string {
  const [better, worse, sign] = value >= 0 ? [first, second, 1] : [second, first, -1];
  const [least, most] = [sign * low, sign * high].sort((a, b) => a - b).map((end) => end.toFixed(3).replace('-', '−'));
  const lead = `${Math.abs(value).toFixed(3)} in AUC (95% interval ${least} to ${most})`;
  if (low > 0 || high < 0) return `${better} does better than ${worse} on ${people}, by ${lead}.`;
  return `The data cannot tell ${first} from ${second}. On ${people}, ${better} is ahead by ${lead}, which could be chance.`;
}

export function compareDevices(study: Study, first: Device, second: Device): DeviceComparison {
  const { scores } = study;
  const [a, b] = [first, second].map((device) => ({ ...device, ...placeDevice(study, device) }));
  const without = (sentence: string): DeviceComparison => ({
    sentence,
    difference: null,
    morePeople: null,
    subjects: [],
  });
  const unscored = [a, b].find(({ row }) => row < 0);
  if (unscored)
    return without(`${unscored.name} has no score here, so there is nothing to compare. ${unscored.reason}`);
  if (a.row === b.row) return without('These two have the same electrodes. Choose another to compare.');
  if (!hasSubjects(scores)) return without('Loading each person’s scores…');
  const difference = differenceBetween(study, a.row, b.row)!;
  const [own, other] = [a, b].map(({ row }) => readScoreRow(scores, row).withinAuc);
  const subjects = scores.subjects
    .map(({ id, positives, negatives }, i) => ({ id, windows: positives + negatives, first: own[i], second: other[i] }))
    .filter(({ first, second }) => !Number.isNaN(first + second))
    .sort((x, y) => y.first - y.second - (x.first - x.second));
  const cohorts = cohortScores(study, a.row);
  const withBoth = cohortScores(study, b.row).filter(({ auc }, cohort) => auc && cohorts[cohort].auc);
  const isPartial = withBoth.length < cohorts.length;
  const people = isPartial
    ? 'these recordings'
    : `${scores.subjects.length === 1 ? 'this' : 'these'} ${describePeople(study, scores.subjects.length)}`;
  const caveat = isPartial
    ? ` The electrodes of both were recorded only in ${listOf(withBoth.map(({ cohort }) => cohort))}.`
    : '';
  const morePeople = morePeopleNeeded(study, a.row, b.row);
  const outlook = morePeople && morePeople.more !== 0 ? ` ${morePeople.sentence}` : '';
  return {
    sentence: describeDifference(a.name, b.name, difference, people) + caveat + outlook,
    difference,
    morePeople,
    subjects,
  };
}
