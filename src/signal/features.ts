import { range } from 'd3-array';
import memoizeOne from 'memoize-one';
import { InputError } from '../errors/input-error.ts';
import type { Derivation } from './derivation.ts';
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

// A series has a row of measures for each frame. These run for every window and channel, so they allocate nothing.
type Series = readonly Float64Array[];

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

interface FrameMeter {
  columns: number;
  /** The measures of one frame of each channel, `[channels, columns]`. */
  measure(signals: readonly Float32Array[], channels: readonly Derivation[], start: number): Float64Array;
}

function sumInto(summed: Float64Array, parts: readonly Float64Array[], terms: Derivation): void {
  // Most channels have two terms, which one pass takes.
  const second = terms[Math.min(1, terms.length - 1)];
  const x = parts[terms[0].signal],
    a = terms[0].weight,
    y = parts[second.signal],
    b = terms.length > 1 ? second.weight : 0;
  for (let i = 0; i < summed.length; i++) summed[i] = a * x[i] + b * y[i];
  for (let term = 2; term < terms.length; term++) {
    const part = parts[terms[term].signal],
      weight = terms[term].weight;
    for (let i = 0; i < summed.length; i++) summed[i] += weight * part[i];
  }
}

/** A frame's transform and steps are linear in the signal, so they are made once a signal and summed for each channel. */
function frameMeter(rateHz: number, bandsHz: readonly Band[], waveformHz?: number): FrameMeter {
  const { binHz, transform, densityOf } = spectrometer(rateHz, FRAME_SECONDS);
  const waveform = waveformHz ? waveformMeter(binHz, FRAME_SECONDS, waveformHz) : null;
  const means = bandsHz.map((band) => bandMean(binHz, band));
  const bins = Math.ceil(Math.min(rateHz / 2, Math.max(...bandsHz.flat(), waveformHz ?? 0)) / binHz + 0.5);
  const columns = means.length + (waveform?.columns ?? 0);
  const summed = new Float64Array(2 * bins + (waveform?.points ?? 0));
  const steps = summed.subarray(2 * bins);
  const parts: Float64Array[] = [];
  return {
    columns,
    measure(signals, channels, start) {
      signals.forEach((samples, signal) => {
        const [part, complex] = [(parts[signal] ??= new Float64Array(summed.length)), transform(samples, start)];
        for (let i = 0; i < 2 * bins; i++) part[i] = complex[i];
        if (waveform) part.set(waveform.stepsOf(complex), 2 * bins);
      });
      const frame = new Float64Array(channels.length * columns);
      channels.forEach((terms, channel) => {
        sumInto(summed, parts, terms);
        const density = densityOf(summed, bins),
          first = channel * columns;
        for (let band = 0; band < means.length; band++)
          frame[first + band] = Math.log(means[band](density) + FLOOR_DENSITY);
        waveform?.measure(steps, density, frame, first + means.length);
      });
      return frame;
    },
  };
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
  const meterAt = memoizeOne((rateHz: number) => frameMeter(rateHz, [...bandsHz, ...broadBandsHz], waveformHz));

  const extractSums: NonNullable<Featurizer['extractSums']> = (signals, rateHz, channels, onsetsSeconds) => {
    const { columns, measure } = meterAt(rateHz);
    // Overlapping windows share their frames.
    const known = new Map<number, Float64Array>();
    const result = new Float32Array(onsetsSeconds.length * channels.length * inputs);
    onsetsSeconds.forEach((onsetSeconds, window) => {
      for (const start of known.keys()) if (start < Math.round(onsetSeconds * rateHz)) known.delete(start);
      const series = Array.from({ length: frames }, (_, frame) => {
        const start = Math.round((onsetSeconds + frame * HOP_SECONDS) * rateHz);
        if (!known.has(start)) known.set(start, measure(signals, channels, start));
        return known.get(start)!;
      });
      for (let channel = 0; channel < channels.length; channel++) {
        const [at, first] = [(window * channels.length + channel) * inputs, channel * columns];
        for (let band = 0; band < bands; band++) result[at + band] = meanOf(series, first + band);
        for (let band = bands; band < bands + broadBands; band++) {
          result[at + band] = Math.log(spreadOf(series, first + band) + FLOOR_VARIATION);
          result[at + broadBands + band] = Math.log(changeOf(series, first + band) + FLOOR_VARIATION);
        }
        if (!waveformHz) continue;
        const means = range(bands + broadBands, columns).map((column) => meanOf(series, first + column));
        result.set(waveformInputs(means), at + bands + 2 * broadBands);
      }
    });
    return result;
  };
  return {
    windowSeconds,
    tokensPerChannel: 1,
    inputs,
    extract: ({ rateHz, samplesUv }, onsetsSeconds) =>
      extractSums([samplesUv], rateHz, [[{ signal: 0, weight: 1 }]], onsetsSeconds),
    extractSums,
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
