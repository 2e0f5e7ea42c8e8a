import type { DatasetEntry, LabelledEvent } from '../../../recordings/recording.ts';
import { endOf } from '../../../recordings/spans.ts';
import type { ClassRule } from '../../../signal/stretches.ts';

/** What a detector answers. The paper calls the first BC, the third MC and the last MMC. */
export const MODES = {
  binary: { name: 'Artifact or clean', byChannel: false, byKind: false },
  kind: { name: 'Which kind', byChannel: false, byKind: true },
  channel: { name: 'Which channels', byChannel: true, byKind: false },
  'channel-kind': { name: 'Which kind on each channel', byChannel: true, byKind: true },
};
export type Mode = keyof typeof MODES;

const SLACK_SECONDS = 1e-6;

/** A label on a pair marks that pair and its two electrodes. One on an electrode marks every channel that uses it. */
export function marksChannel({ channels }: Pick<LabelledEvent, 'channels'>, channel: string): boolean {
  const own = channel.split('-');
  return (
    channels?.some((name) => {
      const marked = name.split('-');
      return marked.every((end) => own.includes(end)) || own.every((end) => marked.includes(end));
    }) ?? true
  );
}

export interface LabelledSeconds {
  /** Whole seconds from the start of each unbroken segment. */
  onsetsSeconds: number[];
  /** `[seconds, outputs]`: 0 for clean, and else one more than the place in `rule.positive` of the artifact's label. */
  kinds: number[];
}

/**
 * Labels each whole second of a recording, for each group of channels. As in the paper, a second that an artifact
 * touches is an artifact; of several, the kind is the one that covers most of it. Where the rule names the clean labels,
 * a second is used only if an artifact on any channel touches it or they cover it.
 */
export function labelSeconds(
  { recording, events }: DatasetEntry,
  rule: ClassRule,
  groups: readonly (readonly string[])[],
): LabelledSeconds {
  const labelled: LabelledSeconds = { onsetsSeconds: [], kinds: [] };
  const outputs = groups.length;
  for (const segment of recording.segments) {
    const count = Math.floor(segment.durationSeconds + SLACK_SECONDS);
    const [kinds, covers] = [new Uint32Array(count * outputs), new Float64Array(count * outputs)];
    const known = new Float64Array(count).fill(+rule.restIsNegative);
    for (const event of events ?? []) {
      // A marker has no length of its own, and stands for the second that follows it.
      const start = event.onsetSeconds - segment.onsetSeconds;
      const end = event.durationSeconds > 0 ? endOf(event) - segment.onsetSeconds : start + 1;
      if (end <= 0 || start >= count) continue;
      const kind = rule.positive.indexOf(event.label) + 1;
      if (kind === 0 && !rule.negative.includes(event.label)) continue;
      const marked = groups.map((channels) => kind > 0 && channels.some((channel) => marksChannel(event, channel)));
      for (let second = Math.max(0, Math.floor(start)); second < Math.min(count, end); second++) {
        const cover = Math.min(end, second + 1) - Math.max(start, second);
        if (cover <= SLACK_SECONDS) continue;
        known[second] += kind > 0 ? 1 : cover;
        marked.forEach((isMarked, output) => {
          const cell = second * outputs + output;
          if (isMarked && cover > covers[cell]) [kinds[cell], covers[cell]] = [kind, cover];
        });
      }
    }
    known.forEach((share, second) => {
      if (share < 1 - SLACK_SECONDS) return;
      labelled.onsetsSeconds.push(segment.onsetSeconds + second);
      labelled.kinds.push(...kinds.subarray(second * outputs, (second + 1) * outputs));
    });
  }
  return labelled;
}
