// The score of any set of electrodes, whether the study's table has it or not.

import { designAt, findDesign } from '../../scalp/design-table.ts';
import { channelNamesOf, designNamed, electrodeNamesOf } from '../../scalp/designs.ts';
import { type Interval, jackknifeDifference } from '../../stats/intervals.ts';
import { figuresAt, LAYOUTS, type Score, type Unscored, whyNoOutputs, widened } from '../layouts.ts';
import { choosingScores, type Study } from '../study.ts';
import { listOf } from '../words.ts';

export const isSameSet = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((name) => b.includes(name));

/** -1 if the table does not hold it. */
export function rowOf({ montage, designs }: Study, electrodes: readonly string[]): number {
  return findDesign(designs, designNamed(montage, electrodes) ?? []);
}

export function scoreAt(study: Study, row: number): Score {
  const design = designAt(study.designs, row);
  return {
    electrodes: electrodeNamesOf(study.montage, design),
    channels: channelNamesOf(study.montage, design),
    estimatedChannels: [],
    fidelity: null,
    ...figuresAt(study.scores, row),
    choosingAuc: choosingScores(study).auc[row],
    loose: null,
  };
}

/** What the study holds ready: a design of its table, or a device. Null if the set must be scored from the outputs. */
export function heldScore(study: Study, electrodes: readonly string[]): Score | Unscored | null {
  const row = rowOf(study, electrodes);
  if (row >= 0) return scoreAt(study, row);
  const layouts = LAYOUTS.of(study);
  if (!layouts) return { electrodes: [...electrodes], reason: whyNoOutputs(study, electrodes) };
  return layouts.devices.find((own) => isSameSet(own.electrodes, electrodes)) ?? null;
}

export async function scoreSets(study: Study, sets: readonly (readonly string[])[]): Promise<(Score | Unscored)[]> {
  const held = sets.map((own) => heldScore(study, own));
  const rest = sets.filter((_, i) => !held[i]);
  // The kernel is loaded only here, so that the first plot does not wait for it.
  const scored = rest.length > 0 ? await (await import('../run/score-layouts.ts')).scoreLayouts(study, rest) : [];
  return held.map((own) => own ?? scored.shift()!);
}

export const leftOutOf = ({ leftOut }: Pick<Score, 'leftOut'>): number[] => leftOut.map((auc) => auc ?? NaN);

/** The first's AUC minus the second's, on the same subjects. Null until each subject's scores have loaded. */
export function differenceOfScores(a: Score, b: Score): Interval | null {
  if (a.leftOut.length === 0 || b.leftOut.length === 0) return null;
  return widened(
    jackknifeDifference(a.auc.value - b.auc.value, leftOutOf(a), leftOutOf(b)),
    Math.hypot(a.margin, b.margin),
    -1,
  );
}

/** The names of the cohorts that give a score, if some do not. */
export function onlyCohortsOf({ provenance }: Study, ...scores: Score[]): string[] | null {
  const { length } = scores[0].cohortAucs;
  const giving = provenance.cohorts?.filter((_, cohort) => scores.every(({ cohortAucs }) => cohortAucs[cohort])) ?? [];
  return giving.length < length ? giving.map(({ data }) => data.name) : null;
}

/** Where a score outside the table comes from, in a sentence or two. */
export function describeOrigin(
  { channels, estimatedChannels, fidelity }: Pick<Score, 'channels' | 'estimatedChannels' | 'fidelity'>,
  onlyCohorts: string[] | null,
): string {
  const where = onlyCohorts
    ? ` Only ${listOf(onlyCohorts)} can give ${channels.length > 1 ? 'these channels' : 'it'}.`
    : '';
  if (fidelity === null) return `Measured on ${listOf(channels)}.${where}`;
  const [verb, follow] = estimatedChannels.length > 1 ? ['are', 'follow'] : ['is', 'follows'];
  return `Estimated: ${listOf(estimatedChannels)} ${verb} interpolated from the recorded sites, and in tests ${follow} the true signal at ${(Math.floor(100 * fidelity) / 100).toFixed(2)} or better.${where}`;
}
