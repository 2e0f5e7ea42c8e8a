import type { Interval } from '../../stats/intervals.ts';
import { isEstimated, isScored, type Score, type Unscored } from '../layouts.ts';
import type { Study } from '../study.ts';
import { listOf } from '../words.ts';
import { describePeople } from './describe.ts';
import { type MorePeople, morePeopleNeeded } from './more-people.ts';
import { differenceOfScores, onlyCohortsOf } from './scores.ts';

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
  const gap = Math.abs(value) < 0.0005 ? 'less than 0.001' : Math.abs(value).toFixed(3);
  const lead = `${gap} in AUC (95% interval ${least} to ${most})`;
  if (low > 0 || high < 0) return `${better} does better than ${worse} on ${people}, by ${lead}.`;
  return `The data cannot tell ${first} from ${second}. On ${people}, ${better} is ahead by ${lead}, which could be chance.`;
}

/** A device with its score, or the reason for none. */
export interface ScoredDevice {
  name: string;
  score: Score | Unscored;
}

export function compareDevices(study: Study, first: ScoredDevice, second: ScoredDevice): DeviceComparison {
  const { scores } = study;
  const without = (sentence: string): DeviceComparison => ({
    sentence,
    difference: null,
    morePeople: null,
    subjects: [],
  });
  for (const { name, score } of [first, second])
    if (!isScored(score)) return without(`${name} has no score here, so there is nothing to compare. ${score.reason}`);
  const [a, b] = [first.score, second.score] as Score[];
  if (a.electrodes.toSorted().join() === b.electrodes.toSorted().join())
    return without('These two have the same electrodes. Choose another to compare.');
  const difference = differenceOfScores(a, b);
  if (!difference) return without('Loading each person’s scores…');
  const subjects = scores.subjects
    .map(({ id, positives, negatives }, i) => ({
      id,
      windows: positives + negatives,
      first: a.withinAuc[i] ?? NaN,
      second: b.withinAuc[i] ?? NaN,
    }))
    .filter(({ first, second }) => !Number.isNaN(first + second))
    .sort((x, y) => y.first - y.second - (x.first - x.second));
  const only = onlyCohortsOf(study, a, b);
  const people = only
    ? 'these recordings'
    : `${scores.subjects.length === 1 ? 'this' : 'these'} ${describePeople(study, scores.subjects.length)}`;
  const caveat = !only
    ? ''
    : only.length > 0
      ? ` The electrodes of both were recorded only in ${listOf(only)}.`
      : ' No one cohort recorded the electrodes of both.';
  const nameOf = ({ name, score }: ScoredDevice): string =>
    isEstimated(score as Score) ? `${name} (estimated)` : name;
  const morePeople = morePeopleNeeded(study, a, b);
  const outlook = morePeople && morePeople.more !== 0 ? ` ${morePeople.sentence}` : '';
  return {
    sentence: describeDifference(nameOf(first), nameOf(second), difference, people) + caveat + outlook,
    difference,
    morePeople,
    subjects,
  };
}
