import { InputError } from '../../errors/input-error.ts';
import type { Dataset, DatasetEntry, LabelledEvent } from '../../recordings/recording.ts';
import { channelNamesOf, designNamed, isFeasible } from '../../scalp/designs.ts';
import { isPaired, type Montage, montageNamed } from '../../scalp/montages.ts';
import { derive } from '../../signal/derivation.ts';
import type { ClassRule } from '../../signal/stretches.ts';
import { chooseMontage } from '../../study/plan/choose-montage.ts';
import { ARTIFACT_TASK } from '../../tasks/artifact.ts';
import { MOST_FEATURES } from '../../trees/packed.ts';
import { montagesOfChannels } from '../bare-lab.ts';
import { FEATURES_PER_CHANNEL } from './detector/features.ts';
import { marksChannel } from './detector/labels.ts';

/** The paper's F7-T3, T3-T5, F8-T4 and T4-T6. */
export const TEMPORAL_CHANNELS: readonly string[] = ['F7-T7', 'T7-P7', 'F8-T8', 'T8-P8'];
const MOST_CHANNELS = Math.floor(MOST_FEATURES / FEATURES_PER_CHANNEL);

/** The design's channels in the first montage that allows it, and else those drawn, or each electrode as recorded. */
export function channelsOfDesign(
  electrodes: readonly string[],
  montages: readonly Montage[] = ['double-banana-20', 'tcp-22'].map(montageNamed),
): string[] {
  for (const montage of montages) {
    const design = designNamed(montage, electrodes);
    if (design && (isPaired(montage) || isFeasible(montage, design))) return channelNamesOf(montage, design);
  }
  return [...new Set(electrodes)];
}

const lackedBy = ({ recording }: DatasetEntry, channels: readonly string[]): string[] =>
  channels.filter((name) => !derive(recording.signals, name));

/** The temporal channels where most recordings have them and some artifact is on them, and else what a study would use. */
function usualChannels(
  entries: readonly DatasetEntry[],
  rule: ClassRule,
  dataName: string,
  notes: string[],
): readonly string[] {
  const able = entries.filter((entry) => lackedBy(entry, TEMPORAL_CHANNELS).length === 0);
  const isTemporal = (event: LabelledEvent): boolean =>
    rule.positive.includes(event.label) && TEMPORAL_CHANNELS.some((channel) => marksChannel(event, channel));
  const areRecorded = 2 * able.length > entries.length;
  if (areRecorded && (rule.positive.length === 0 || able.some(({ events }) => events!.some(isTemporal))))
    return TEMPORAL_CHANNELS;
  const { montage } = chooseMontage(entries, montagesOfChannels(entries, ARTIFACT_TASK.montageId), dataName);
  const cause = areRecorded ? 'have no artifact on' : 'cannot give all of';
  notes.push(`The recordings ${cause} ${TEMPORAL_CHANNELS.join(', ')}, so their own channels are used.`);
  return montage.channels.slice(0, MOST_CHANNELS).map(({ name }) => name);
}

/** The channels of a detector, and the recordings that can give them. */
export function chooseChannels(
  entries: readonly DatasetEntry[],
  wanted: readonly string[] | undefined,
  rule: ClassRule,
  dataName: string,
): { channels: string[]; entries: DatasetEntry[]; skipped: Dataset['skipped']; notes: string[] } {
  const notes: string[] = [];
  const channels = [...new Set(wanted ?? usualChannels(entries, rule, dataName, notes))];
  if (channels.length === 0 || channels.length > MOST_CHANNELS)
    throw new InputError(
      `A detector cannot have ${channels.length} channels, as a node names its feature in one byte. Choose from 1 to ${MOST_CHANNELS}.`,
    );
  const skipped = entries.flatMap((entry) => {
    const [{ path }, lacking] = [entry.recording, lackedBy(entry, channels)];
    const reason = `${path} cannot give ${lacking.join(', ')}. Check its signal names, or choose other channels.`;
    return lacking.length > 0 ? { path, reason } : [];
  });
  if (skipped.length === entries.length) throw new InputError(skipped[0].reason);
  return { channels, entries: entries.filter((entry) => lackedBy(entry, channels).length === 0), skipped, notes };
}
