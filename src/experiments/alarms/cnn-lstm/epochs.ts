import type { DatasetEntry, Span } from '../../../recordings/recording.ts';
import { endOf } from '../../../recordings/spans.ts';
import { derive, readChannels } from '../../../signal/derivation.ts';
import type { WindowSet } from '../../../signal/window-set.ts';
import { FRAMES_PER_SECOND, lfcc, LFCC_VALUES } from './lfcc.ts';

/** Consecutive one-second epochs of one recording. */
export interface Run {
  entry: number;
  onsetSeconds: number;
  first: number;
  count: number;
}

/** The most signal that is in memory at once. */
const CHUNK_SECONDS = 600;

/** A window for every whole second, with the mean of its ten frames of LFCC features, and the label of its middle. */
export async function readEpochs(
  entries: readonly (DatasetEntry & { seizures: readonly Span[] })[],
  channelNames: readonly string[],
  topHz: number,
  onProgress: (done: number, total: number) => void,
): Promise<{ windows: WindowSet; runs: Run[] }> {
  const runs: Run[] = [];
  let total = 0;
  entries.forEach(({ recording }, entry) => {
    for (const { onsetSeconds, durationSeconds } of recording.segments) {
      const count = Math.floor(durationSeconds);
      if (count > 0) runs.push({ entry, onsetSeconds, first: total, count });
      total += count;
    }
  });
  const subjectIds = [...new Set(entries.map(({ subject }) => subject))].sort();
  const tokens = channelNames.length;
  const [subjects, labels] = [new Uint16Array(total), new Uint8Array(total)];
  const features = new Float32Array(total * tokens * LFCC_VALUES);
  for (const { entry, onsetSeconds, first, count } of runs) {
    const { recording, subject, seizures } = entries[entry];
    subjects.fill(subjectIds.indexOf(subject), first, first + count);
    for (let second = 0; second < count; second++) {
      const middle = onsetSeconds + second + 0.5;
      labels[first + second] = +seizures.some((span) => span.onsetSeconds <= middle && middle < endOf(span));
    }
    const derivations = channelNames.map((name) => derive(recording.signals, name)!);
    for (let start = 0; start < count; start += CHUNK_SECONDS) {
      onProgress(first + start, total);
      const span = { onsetSeconds: onsetSeconds + start, durationSeconds: Math.min(CHUNK_SECONDS, count - start) };
      (await readChannels(recording, derivations, span)).forEach((signal, channel) => {
        const frames = lfcc(signal, span.durationSeconds, topHz);
        for (let frame = 0; frame < frames.length / LFCC_VALUES; frame++) {
          const to = ((first + start + Math.floor(frame / FRAMES_PER_SECOND)) * tokens + channel) * LFCC_VALUES;
          for (let i = 0; i < LFCC_VALUES; i++) features[to + i] += frames[frame * LFCC_VALUES + i] / FRAMES_PER_SECOND;
        }
      });
    }
  }
  const [scorable, inFirstRecording] = [new Uint8Array(total).fill(1), new Uint8Array(total)];
  const shape = { mirrorPairs: [], tokensPerChannel: 1, tokens, inputs: LFCC_VALUES };
  return { windows: { subjectIds, subjects, labels, scorable, inFirstRecording, features, ...shape }, runs };
}
