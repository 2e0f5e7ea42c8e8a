import { range } from 'd3-array';
import { InputError } from '../errors/input-error.ts';
import { type Band, bandMean, spectrometer } from './spectrum.ts';
import { stftFeaturizer } from './stft.ts';
import { WAVEFORM_INPUTS, waveformInputs, waveformMeter } from './waveform.ts';
import type { Featurizer } from './window-set.ts';

/** What turns a channel's window into tokens. A study stores it, so that its models can read new recordings. */
export interface FeatureSpec {
  /** A `hemisphere-contrast` is made from band powers, by hemispheres.ts. An `stft` has one band. */
  kind: 'band-powers' | 'hemisphere-contrast' | 'stft';
  windowSeconds: number;
  /** The bands whose level is measured. */
  bandsHz: Band[];
  /** The bands whose course over time is measured. In a narrow band, one frame's power is mostly chance. */
  broadBandsHz: Band[];
  /** If set, the shape of the waveform below this frequency is measured too. */
  waveformHz?: number;
}

const FRAME_SECONDS = 1;
const HOP_SECONDS = 0.5;
/** Keeps the logarithm of a flat signal finite. It lies below any amplifier's noise. */
const FLOOR_DENSITY = 1e-4;

/** Frames this far apart share no sample. */
const CHANGE_LAG = FRAME_SECONDS / HOP_SECONDS;
/** Keeps the logarithm of a perfectly steady band's variation finite. */
const FLOOR_VARIATION = 0.05;

// A series is `[frames, bands]`. These run for every window and channel, so they allocate nothing.
type Series = readonly number[][];

function meanOf(series: Series, band: number): number {
  let sum = 0;
  for (const frame of series) sum += frame[band];
  return sum / series.length;
}

function spreadOf(series: Series, band: number): number {
  const mean = meanOf(series, band);
  let squares = 0;
  for (const frame of series) squares += (frame[band] - mean) ** 2;
  return Math.sqrt(squares / series.length);
}

/** The mean size of the step from one second to the next, whatever its direction. */
function changeOf(series: Series, band: number): number {
  let sum = 0;
  for (let frame = CHANGE_LAG; frame < series.length; frame++) {
    sum += Math.abs(series[frame][band] - series[frame - CHANGE_LAG][band]);
  }
  return sum / Math.max(1, series.length - CHANGE_LAG);
}

/**
 * One token a channel: each band's mean log power, then the log spread of each broad band's log power, then its log
 * change. Spread and change together tell a sustained rhythm that evolves from bursts that come and go. The measures of
 * waveform.ts may follow.
 */
function bandPowerFeaturizer({ windowSeconds, bandsHz, broadBandsHz, waveformHz }: FeatureSpec): Featurizer {
  const [bands, broadBands] = [bandsHz.length, broadBandsHz.length];
  const inputs = bands + 2 * broadBands + (waveformHz ? WAVEFORM_INPUTS : 0);
  const frames = Math.floor((windowSeconds - FRAME_SECONDS) / HOP_SECONDS) + 1;
  const byRate = new Map<number, (samples: Float32Array, start: number) => number[]>();
  const logPowersAt = (rateHz: number): ((samples: Float32Array, start: number) => number[]) => {
    if (!byRate.has(rateHz)) {
      const meter = spectrometer(rateHz, FRAME_SECONDS);
      const { binHz, density } = meter;
      const waveformOf = waveformHz && waveformMeter(meter, FRAME_SECONDS, waveformHz);
      const means = [...bandsHz, ...broadBandsHz].map((band) => bandMean(binHz, band));
      byRate.set(rateHz, (samples, start) => {
        const spectrum = density(samples, start);
        const levels = means.map((mean) => Math.log(mean(spectrum) + FLOOR_DENSITY));
        return waveformOf ? levels.concat(waveformOf(spectrum)) : levels;
      });
    }
    return byRate.get(rateHz)!;
  };
  return {
    windowSeconds,
    tokensPerChannel: 1,
    inputs,
    extract({ rateHz, samplesUv }, onsetsSeconds) {
      const logPowers = logPowersAt(rateHz);
      // Overlapping windows share their frames.
      const known = new Map<number, number[]>();
      const result = new Float32Array(onsetsSeconds.length * inputs);
      onsetsSeconds.forEach((onsetSeconds, window) => {
        const series = Array.from({ length: frames }, (_, frame) => {
          const start = Math.round((onsetSeconds + frame * HOP_SECONDS) * rateHz);
          if (!known.has(start)) known.set(start, logPowers(samplesUv, start));
          return known.get(start)!;
        });
        const at = window * inputs;
        for (let band = 0; band < bands; band++) result[at + band] = meanOf(series, band);
        for (let band = bands; band < bands + broadBands; band++) {
          result[at + band] = Math.log(spreadOf(series, band) + FLOOR_VARIATION);
          result[at + broadBands + band] = Math.log(changeOf(series, band) + FLOOR_VARIATION);
        }
        if (!waveformHz) return;
        const means = range(bands + broadBands, series[0].length).map((column) => meanOf(series, column));
        result.set(waveformInputs(means), at + bands + 2 * broadBands);
      });
      return result;
    },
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
