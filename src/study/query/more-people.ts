import { range } from 'd3-array';
import { normal } from 'jstat-esm';
import { canResample, errorBetween, jackknifeInfluence } from '../../stats/influence.ts';
import { tCritical } from '../../stats/intervals.ts';
import { isEstimated, type Score } from '../layouts.ts';
import { unitsOf } from '../provenance.ts';
import type { Study } from '../study.ts';
import { differenceOfScores, leftOutOf } from './scores.ts';
import { trainingWidening } from './judge.ts';

const POWER = 0.8;
/** More people than this is no practical number. */
export const MOST_PEOPLE = 1000;

/** What it would take for the paired 95% interval of two designs to leave out zero. */
export interface MorePeople {
  /** The chance of that, with `more` people. */
  power: number;
  /** If the true difference is the one seen. 0 where they are told apart already, and null for no practical number. */
  more: number | null;
  /** If it is the largest that its interval allows. There is no upper end, as that interval holds zero. */
  fewest: number | null;
  sentence: string;
}

/** Null in an overview, for an estimate, and with too few people to know how they vary. */
export function morePeopleNeeded(study: Study, first: Score, second: Score): MorePeople | null {
  const { scores } = study;
  // More people do not shrink the error of an estimate.
  if (!canResample(scores) || isEstimated(first) || isEstimated(second)) return null;
  const { value, low, high } = differenceOfScores(first, second)!;
  if (low > 0 || high < 0) return { power: POWER, more: 0, fewest: 0, sentence: 'They are told apart already.' };
  const people = scores.subjects.length;
  const error = errorBetween(
    jackknifeInfluence(scores, leftOutOf(first)),
    jackknifeInfluence(scores, leftOutOf(second)),
  );
  // The interval rests on the jackknife's error, but the difference varies with training too.
  const allowance = normal.inv(POWER, 0, 1) * trainingWidening(study);
  const needed = (difference: number): number | null =>
    range(1, MOST_PEOPLE + 1).find(
      (more) => difference > (tCritical(people + more - 1) + allowance) * error * Math.sqrt(people / (people + more)),
    ) ?? null;
  const [more, fewest] = [Math.abs(value), Math.max(-low, high)].map(needed);
  const units = unitsOf(study.provenance.protocol).people;
  const aim = `an ${100 * POWER}% chance of telling them apart`;
  const sentence =
    more === null
      ? `If the true difference is the one seen, no practical number of ${units} (up to ${MOST_PEOPLE.toLocaleString('en')} more) gives ${aim}${fewest === null ? '' : `; at the far end of its interval, ${fewest} more would`}.`
      : `If the true difference is the one seen, about ${Number(more.toPrecision(2))} more ${units} give ${aim}. It could take as few as ${fewest}, or no number may do.`;
  return { power: POWER, more, fewest, sentence };
}
