import { findDesign } from '../../scalp/design-table.ts';
import { designNamed, electrodeNamesOf, isolatedIn } from '../../scalp/designs.ts';
import { type Device, DEVICES, FEATURED_DEVICES } from '../../scalp/devices.ts';
import { type Interval, pairedDifference } from '../../stats/intervals.ts';
import { hasSubjects, readScoreRow } from '../../stats/score-columns.ts';
import { unitsOf } from '../plan/protocol.ts';
import { WIDE_BAND } from '../plan/tasks.ts';
import type { Study } from '../study.ts';
import { type MorePeople, morePeopleNeeded } from './more-people.ts';

/** A device's row in a study, or -1 and the reason in words. Nothing is ever filled in from nearby electrodes. */
export type DevicePlace = { row: number; reason: null } | { row: -1; reason: string };

export const listOf = (names: readonly string[]): string => new Intl.ListFormat('en-GB').format(names);

export function placeDevice({ montage, designs }: Study, { electrodes }: Device): DevicePlace {
  const design = designNamed(montage, electrodes);
  if (!design) {
    const missing = electrodes.filter((name) => !montage.electrodes.includes(name));
    // The whole double banana is all that a study keeps, however many more electrodes were recorded.
    const lack = montage.id === WIDE_BAND.montageId ? 'This study’s montage has' : 'These recordings have';
    return {
      row: -1,
      reason: `${lack} no ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(missing)}.`,
    };
  }
  const row = findDesign(designs, design);
  if (row >= 0) return { row, reason: null };
  const isolated = electrodeNamesOf(montage, isolatedIn(montage, design));
  if (montage.kind === 'bipolar' && isolated.length > 0) {
    return { row: -1, reason: `In this bipolar montage, ${listOf(isolated)} would have no neighbour to pair with.` };
  }
  return { row: -1, reason: 'This study did not score that set of electrodes.' };
}

export const WHAT_IS_COMPARED =
  'This compares electrode positions only, on the same recordings, under one shared model and one power model. It says nothing of the vendors’ own hardware or algorithms.';

/** A difference in one person's AUC that is worth a mention. */
export const NOTABLE_DIFFERENCE = 0.05;
/** A loss of AUC that does not count: the margin of "as good for less", and of "place hardly matters". */
export const NEGLIGIBLE_AUC = 0.02;
const NEAR_CHANCE = 0.6;

export interface DeviceComparison {
  sentence: string;
  /** The first device's AUC minus the second's. Null unless both are scored. */
  difference: Interval | null;
  morePeople: MorePeople | null;
  /** Each subject who has both classes, those who favour the first device most coming first. */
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
    .filter(({ first }) => !Number.isNaN(first))
    .sort((x, y) => y.first - y.second - (x.first - x.second));
  const people = `${scores.subjects.length === 1 ? 'this' : 'these'} ${describePeople(study, scores.subjects.length)}`;
  const morePeople = morePeopleNeeded(study, a.row, b.row);
  const outlook = morePeople && morePeople.more !== 0 ? ` ${morePeople.sentence}` : '';
  return {
    sentence: describeDifference(a.name, b.name, difference, people) + outlook,
    difference,
    morePeople,
    subjects,
  };
}

/** Such as "22 people", or "one simulated person". */
export function describePeople({ provenance: { data, protocol } }: Study, count: number): string {
  return `${count === 1 ? 'one' : count} ${data.simulated ? 'simulated ' : ''}${count === 1 ? 'person' : unitsOf(protocol).people}`;
}

/** A plain warning where devices do little better than a coin. Null where none of the featured ones does that badly. */
export function nearChanceWarning(study: Study): string | null {
  const isWeak = (device: Device): boolean => study.scores.auc[placeDevice(study, device).row] < NEAR_CHANCE;
  if (!FEATURED_DEVICES.some(isWeak)) return null;
  const names = DEVICES.filter(isWeak).map(({ name }) => name);
  return `${listOf(names)} ${names.length > 1 ? 'are' : 'is'} near chance on this task: an AUC below ${NEAR_CHANCE}, where 0.5 is a coin toss.`;
}

export function differenceBetween({ scores }: Study, row: number, baseline: number): Interval | null {
  return hasSubjects(scores)
    ? pairedDifference(readScoreRow(scores, row), readScoreRow(scores, baseline), scores.subjects)
    : null;
}
