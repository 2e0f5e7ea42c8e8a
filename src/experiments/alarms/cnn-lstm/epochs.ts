import type { DatasetEntry, Span } from '../../../recordings/recording.ts';
import { endOf } from '../../../recordings/spans.ts';
import { readWindows } from '../../../signal/extract.ts';
import type { PlannedWindow } from '../../../signal/window-plan.ts';
import type { Featurizer, WindowSet } from '../../../signal/window-set.ts';
import { FRAMES_PER_SECOND, lfcc, LFCC_VALUES } from './lfcc.ts';

/** Consecutive one-second epochs of one recording. */
export interface Run {
  entry: number;
  onsetSeconds: number;
  first: number;
  count: number;
}

/** Each epoch's mean over its frames of LFCC features. */
function epochFeaturizer(topHz: number): Featurizer {
  const extract: Featurizer['extract'] = (signal, { length: seconds }) => {
    const [frames, means] = [lfcc(signal, seconds, topHz), new Float32Array(seconds * LFCC_VALUES)];
    for (let frame = 0; frame < seconds * FRAMES_PER_SECOND; frame++) {
      const to = Math.floor(frame / FRAMES_PER_SECOND) * LFCC_VALUES;
      for (let i = 0; i < LFCC_VALUES; i++) means[to + i] += frames[frame * LFCC_VALUES + i] / FRAMES_PER_SECOND;
    }
    return means;
  };
  // The derivatives stop at a chunk's ends, so chunks are long: 600 epochs, however their onsets round.
  return { windowSeconds: 1, chunkSeconds: 599.5, tokensPerChannel: 1, inputs: LFCC_VALUES, extract };
}

/** A window for every whole second, with the label of its middle. */
export async function readEpochs(
  entries: readonly (DatasetEntry & { seizures: readonly Span[] })[],
  channelNames: readonly string[],
  topHz: number,
  onProgress: (done: number, total: number) => void,
): Promise<{ windows: WindowSet; runs: Run[] }> {
  const runs: Run[] = [];
  const plan: PlannedWindow[] = [];
  entries.forEach(({ recording, seizures }, entry) => {
    recording.segments.forEach(({ onsetSeconds, durationSeconds }, stretch) => {
      const count = Math.floor(durationSeconds);
      if (count > 0) runs.push({ entry, onsetSeconds, first: plan.length, count });
      for (let second = 0; second < count; second++) {
        const middle = onsetSeconds + second + 0.5;
        const label = seizures.some((span) => span.onsetSeconds <= middle && middle < endOf(span)) ? 1 : 0;
        plan.push({ entry, stretch, onsetSeconds: onsetSeconds + second, label, scorable: true });
      }
    });
  });
  return { windows: await readWindows(entries, plan, channelNames, epochFeaturizer(topHz), onProgress), runs };
}
