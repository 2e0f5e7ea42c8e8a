import { findDesign } from '../../scalp/design-table.ts';
import { designNamed, electrodeNamesOf, isolatedIn } from '../../scalp/designs.ts';
import { type Device, DEVICES, FEATURED_DEVICES } from '../../scalp/devices.ts';
import { type Interval, pairedDifference } from '../../stats/intervals.ts';
import { hasSubjects, readScoreRow } from '../../stats/score-columns.ts';
import { unitsOf, WIDE_BAND_MONTAGE } from '../provenance.ts';
import type { Study } from '../study.ts';

/** A device's row in a study, or -1 and the reason in words. Nothing is ever filled in from nearby electrodes. */
export type DevicePlace = { row: number; reason: null } | { row: -1; reason: string };

export const listOf = (names: readonly string[]): string => new Intl.ListFormat('en-GB').format(names);

export function placeDevice({ montage, designs }: Study, { electrodes }: Device): DevicePlace {
  const design = designNamed(montage, electrodes);
  if (!design) {
    const missing = electrodes.filter((name) => !montage.electrodes.includes(name));

    const lack = montage.id === WIDE_BAND_MONTAGE ? 'This study’s montage has' : 'These recordings have';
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

/** A loss of AUC that does not count: the margin of "as good for less", and of "place hardly matters". */
export const NEGLIGIBLE_AUC = 0.02;
const NEAR_CHANCE = 0.6;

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
