import { InputError } from '../../../errors/input-error.ts';
import { reasonOf } from '../../../recordings/problems.ts';
import type { Recording } from '../../../recordings/recording.ts';
import { segmentOf } from '../../../recordings/spans.ts';
import { derive, readChannels } from '../../../signal/derivation.ts';
import { resample } from '../../../signal/resample.ts';
import { artifactFeaturizer, FEATURES_PER_CHANNEL } from './features.ts';

/** The most signal that is in memory at once. */
const CHUNK_SECONDS = 120;

/** `[seconds, channels, features]` for the seconds that start at these times. Each is resampled alone, if it must be. */
export async function readFeatures(
  recording: Recording,
  onsetsSeconds: readonly number[],
  channels: readonly string[],
  rateHz: number,
  onRead?: (seconds: number) => void,
): Promise<Float32Array> {
  const featuresOf = artifactFeaturizer(rateHz);
  const derivations = channels.map((name) => derive(recording.signals, name)!);
  const features = new Float32Array(onsetsSeconds.length * channels.length * FEATURES_PER_CHANNEL);
  const segmentAt = (index: number): unknown =>
    segmentOf(recording.segments, { onsetSeconds: onsetsSeconds[index], durationSeconds: 1 });
  for (let first = 0, count = 1; first < onsetsSeconds.length; first += count, count = 1) {
    const onsetSeconds = onsetsSeconds[first];
    const follows = (step: number): boolean =>
      Math.abs(onsetsSeconds[first + step] - onsetSeconds - step) < 1e-6 &&
      segmentAt(first + step) === segmentAt(first);
    while (count < CHUNK_SECONDS && follows(count)) count++;
    const signals = await readChannels(recording, derivations, { onsetSeconds, durationSeconds: count }).catch(
      (error) => {
        throw new InputError(reasonOf(recording.path, error));
      },
    );
    signals.forEach(({ samplesUv, rateHz: recordedHz }, channel) => {
      for (let second = 0; second < count; second++) {
        const own = samplesUv.subarray(Math.round(second * recordedHz), Math.round((second + 1) * recordedHz));
        const at = ((first + second) * channels.length + channel) * FEATURES_PER_CHANNEL;
        features.set(featuresOf(resample(own, own.length, rateHz)), at);
      }
    });
    onRead?.(count);
  }
  if (!features.every(Number.isFinite))
    throw new InputError(
      `${recording.path} has samples that are far too large for EEG, or no numbers. Check its unit.`,
    );
  return features;
}
