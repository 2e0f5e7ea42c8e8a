import { InputError, isInputError } from '../errors/input-error.ts';
import { reasonOf } from '../recordings/problems.ts';
import type { DatasetEntry } from '../recordings/recording.ts';
import type { Montage } from '../scalp/montages.ts';
import { derive, readChannels } from './derivation.ts';
import { type FeatureSpec, featurizer } from './features.ts';
import { contrastHemispheres, withMirrorImages } from './hemispheres.ts';
import { inFirstRecording, type PlannedWindow } from './window-plan.ts';
import type { Featurizer, WindowSet } from './window-set.ts';

/** Bounds the signal that is in memory at once. */
const CHUNK_SECONDS = 240;

type Place = Pick<PlannedWindow, 'entry' | 'stretch' | 'onsetSeconds'>;
type OnProgress = (windowsDone: number, total: number) => unknown;

/** Whether an error says that one recording's samples could not be read. */
export function isUnreadable(error: unknown): error is InputError & { path: string } {
  return isInputError(error) && 'path' in error;
}

/** Runs of touching windows, as index ranges. */
function* chunksOf(plan: readonly Place[], featurizer: Featurizer): Generator<[number, number]> {
  const { windowSeconds, chunkSeconds = CHUNK_SECONDS } = featurizer;
  for (let start = 0, end = 1; start < plan.length; start = end++) {
    const joins = (next: Place): boolean =>
      next.entry === plan[start].entry &&
      next.stretch === plan[start].stretch &&
      next.onsetSeconds <= plan[end - 1].onsetSeconds + windowSeconds + 1e-6 &&
      next.onsetSeconds < plan[start].onsetSeconds + chunkSeconds;
    while (end < plan.length && joins(plan[end])) end++;
    yield [start, end];
  }
}

export function subjectIdsOf(entries: readonly DatasetEntry[], plan: readonly PlannedWindow[]): string[] {
  return [...new Set(plan.map(({ entry }) => entries[entry].subject))].sort();
}

/** `[windows, channels, tokensPerChannel, inputs]`. Every entry must be able to give all of the channels. */
export async function readFeatures(
  entries: readonly Pick<DatasetEntry, 'recording'>[],
  plan: readonly Place[],
  channelNames: readonly string[],
  featurizer: Featurizer,
  onProgress?: OnProgress,
): Promise<Float32Array> {
  const { windowSeconds, tokensPerChannel, inputs, extract } = featurizer;
  const perChannel = tokensPerChannel * inputs;
  const channels = channelNames.length;
  const features = new Float32Array(plan.length * channels * perChannel);
  for (const [start, end] of chunksOf(plan, featurizer)) {
    const { recording } = entries[plan[start].entry];
    const derivations = channelNames.map((name) => derive(recording.signals, name)!);
    const { onsetSeconds } = plan[start];
    const onsets = plan.slice(start, end).map((window) => window.onsetSeconds - onsetSeconds);
    const span = { onsetSeconds, durationSeconds: onsets.at(-1)! + windowSeconds };
    const signals = await readChannels(recording, derivations, span).catch((error) => {
      throw Object.assign(new InputError(reasonOf(recording.path, error)), { path: recording.path });
    });
    signals.forEach((signal, channel) => {
      const own = extract(signal, onsets);
      onsets.forEach((_, i) => {
        features.set(
          own.subarray(i * perChannel, (i + 1) * perChannel),
          ((start + i) * channels + channel) * perChannel,
        );
      });
    });
    await onProgress?.(end, plan.length);
  }
  return features;
}

/** The planned windows' features, with their subjects and labels. */
export async function readWindows(
  entries: readonly DatasetEntry[],
  plan: readonly PlannedWindow[],
  channelNames: readonly string[],
  featurizer: Featurizer,
  onProgress?: OnProgress,
): Promise<WindowSet> {
  const { tokensPerChannel, inputs } = featurizer;
  const subjectIds = subjectIdsOf(entries, plan);
  const subjectOfEntry = entries.map(({ subject }) => subjectIds.indexOf(subject));
  return {
    subjectIds,
    subjects: Uint16Array.from(plan, ({ entry }) => subjectOfEntry[entry]),
    labels: Uint8Array.from(plan, ({ label }) => label),
    scorable: Uint8Array.from(plan, ({ scorable }) => +scorable),
    inFirstRecording: inFirstRecording(entries, plan),
    mirrorPairs: [],
    tokensPerChannel,
    tokens: channelNames.length * tokensPerChannel,
    inputs,
    features: await readFeatures(entries, plan, channelNames, featurizer, onProgress),
  };
}

/** The windows as a study's models see them. */
export async function extractWindows(
  entries: readonly DatasetEntry[],
  plan: readonly PlannedWindow[],
  montage: Montage,
  spec: FeatureSpec,
  onProgress?: OnProgress,
): Promise<WindowSet> {
  const names = montage.channels.map(({ name }) => name);
  const windows = await readWindows(entries, plan, names, featurizer(spec), onProgress);
  if (spec.kind !== 'stft') windows.levelsHz = spec.bandsHz.map(([lowHz, highHz]) => (lowHz + highHz) / 2);
  return spec.kind === 'hemisphere-contrast' ? withMirrorImages(contrastHemispheres(windows, montage)) : windows;
}
