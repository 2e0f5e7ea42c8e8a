import memoizeOne from 'memoize-one';
import { InputError } from '../errors/input-error.ts';
import { frameMeter, type FrameSpec, inputsOf } from './frames.ts';
import type { Band } from './spectrum.ts';
import { stftFeaturizer } from './stft.ts';
import type { Featurizer } from './window-set.ts';

/** What turns a channel's window into tokens. A study stores it, so that its models can read new recordings. */
export interface FeatureSpec extends FrameSpec {
  /** A `hemisphere-contrast` is made from band powers, by hemispheres.ts. An `stft` has one band. */
  kind: 'band-powers' | 'hemisphere-contrast' | 'stft';
}

/**
 * One token a channel: each band's mean log power, then the log spread of each broad band's log power, then its log
 * change. Spread and change together tell a sustained rhythm that evolves from bursts that come and go. The measures of
 * waveform.ts may follow.
 */
function bandPowerFeaturizer(spec: FeatureSpec): Featurizer {
  const meterAt = memoizeOne((rateHz: number) => frameMeter(spec, rateHz));
  return {
    windowSeconds: spec.windowSeconds,
    tokensPerChannel: 1,
    inputs: inputsOf(spec),
    extract: ({ rateHz, samplesUv }, onsetsSeconds) =>
      meterAt(rateHz)([samplesUv], [[{ signal: 0, weight: 1 }]], onsetsSeconds),
    extractSums: (signals, rateHz, ...rest) => meterAt(rateHz)(signals, ...rest),
  };
}

export function featurizer(spec: FeatureSpec): Featurizer {
  return spec.kind === 'stft' ? stftFeaturizer(spec) : bandPowerFeaturizer(spec);
}

/** The same features from nothing above a frequency. */
export function limitFeatures({ waveformHz, ...spec }: FeatureSpec, maxHz: number): FeatureSpec {
  const [bandsHz, broadBandsHz] = [spec.bandsHz, spec.broadBandsHz].map((bands) =>
    bands.filter(([lowHz]) => lowHz < maxHz).map(([lowHz, highHz]): Band => [lowHz, Math.min(highHz, maxHz)]),
  );
  if (bandsHz.length === 0)
    throw new InputError(`This task uses nothing below ${spec.bandsHz[0][0]} Hz. Allow more than ${maxHz} Hz.`);
  return {
    ...spec,
    bandsHz,
    broadBandsHz,
    ...(waveformHz && { waveformHz: Math.min(waveformHz, bandsHz.at(-1)![1]) }),
  };
}
