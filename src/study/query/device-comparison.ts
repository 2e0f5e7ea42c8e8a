import { readsTheSame } from '../../scalp/layout.ts';
import type { Interval } from '../../stats/intervals.ts';
import { isEstimated, isScored, type Score, type Unscored } from '../layouts.ts';
import type { Study } from '../study.ts';
import { listOf } from '../words.ts';
import { describePeople } from './describe.ts';
import { describeDoubt, type Judgement, judgeScores } from './judge.ts';
import { type MorePeople, morePeopleNeeded } from './more-people.ts';
import { differenceOfScores, onlyCohortsOf } from './scores.ts';

/** A difference in one person's AUC that is worth a mention. */
export const NOTABLE_DIFFERENCE = 0.05;

export interface DeviceComparison {
  sentence: string;
  /** The first device's AUC minus the second's, with its plain 95% interval. Null unless both are scored. */
  difference: Interval | null;
  /** What the sentence rests on. */
  judgement: Judgement | null;
  morePeople: MorePeople | null;
  /** Each subject who has both classes and both devices, those who favour the first device most coming first. */
  subjects: { id: string; windows: number; first: number; second: number }[];
}

function describeDifference(first: string, second: string, { doubt, interval }: Judgement, people: string): string {
  const { value, low, high } = interval;
  const [better, worse, least, most] = value >= 0 ? [first, second, low, high] : [second, first, -high, -low];
  const gap = Math.abs(value) < 0.0005 ? 'less than 0.001' : Math.abs(value).toFixed(3);
  const lead = `${gap} in AUC (95% interval ${least.toFixed(3)} to ${most.toFixed(3)})`.replace('-', '−');
  if (!doubt) return `${better} does better than ${worse} on ${people}, by ${lead}.`;
  return `The data cannot tell ${first} from ${second}. On ${people}, ${better} is ahead by ${lead}, which could be chance.`;
}

/** A device with its score, or the reason for none. */
export interface ScoredDevice {
  name: string;
  score: Score | Unscored;
}

/** `tries` is the number of pairs that are compared together. */
export function compareDevices(study: Study, first: ScoredDevice, second: ScoredDevice, tries = 1): DeviceComparison {
  const { scores } = study;
  const without = (sentence: string): DeviceComparison => ({
    sentence,
    difference: null,
    judgement: null,
    morePeople: null,
    subjects: [],
  });
  for (const { name, score } of [first, second])
    if (!isScored(score)) return without(`${name} has no score here, so there is nothing to compare. ${score.reason}`);
  const [a, b] = [first.score, second.score] as Score[];
  if (readsTheSame(study.montage, a.channels, b.channels))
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
  const judgement = judgeScores(study, a, b, tries);
  const only = onlyCohortsOf(study, a, b);
  const [one, other] = [first, second].map(({ name }, i) => (isEstimated([a, b][i]) ? `${name} (estimated)` : name));
  const people = only ? 'these recordings' : `these ${describePeople(study, judgement.people)}`;
  const morePeople = morePeopleNeeded(study, judgement, tries);
  const sentences = [
    judgement.doubt && judgement.doubt !== 'noise'
      ? `The data cannot tell ${one} from ${other}. ${describeDoubt(study, judgement)}`
      : describeDifference(one, other, judgement, people),
    only?.length && `The electrodes of both were recorded only in ${listOf(only)}.`,
    judgement.doubt && morePeople?.sentence,
  ];
  return { sentence: sentences.filter(Boolean).join(' '), difference, judgement, morePeople, subjects };
}
