import { InputError } from '../../../errors/input-error.ts';
import type { Recording } from '../../../recordings/recording.ts';
import { segmentOf } from '../../../recordings/spans.ts';
import { readFeatures } from '../../../signal/extract.ts';
import { resample } from '../../../signal/resample.ts';
import type { Featurizer } from '../../../signal/window-set.ts';
import { artifactFeaturizer, FEATURES_PER_CHANNEL } from './features.ts';

/** `[seconds, channels, features]` for the seconds that start at these times. Each is resampled alone, if it must be. */
export async function readArtifactFeatures(
  recording: Recording,
  onsetsSeconds: readonly number[],
  channels: readonly string[],
  rateHz: number,
  onRead?: (secondsDone: number) => void,
): Promise<Float32Array> {
  const featuresOf = artifactFeaturizer(rateHz);
  const extract: Featurizer['extract'] = ({ samplesUv, rateHz: recordedHz }, { length: seconds }) => {
    const result = new Float32Array(seconds * FEATURES_PER_CHANNEL);
    for (let second = 0; second < seconds; second++) {
      const own = samplesUv.subarray(Math.round(second * recordedHz), Math.round((second + 1) * recordedHz));
      result.set(featuresOf(resample(own, own.length, rateHz)), second * FEATURES_PER_CHANNEL);
    }
    return result;
  };
  const plan = onsetsSeconds.map((onsetSeconds) => {
    const stretch = recording.segments.indexOf(segmentOf(recording.segments, { onsetSeconds, durationSeconds: 1 })!);
    return { entry: 0, stretch, onsetSeconds };
  });
  // A chunk is 120 seconds, however their onsets round.
  const featurizer = {
    windowSeconds: 1,
    chunkSeconds: 119.5,
    tokensPerChannel: 1,
    inputs: FEATURES_PER_CHANNEL,
    extract,
  };
  const features = await readFeatures([{ recording }], plan, channels, featurizer, onRead);
  if (!features.every(Number.isFinite))
    throw new InputError(
      `${recording.path} has samples that are far too large for EEG, or no numbers. Check its unit.`,
    );
  return features;
}
