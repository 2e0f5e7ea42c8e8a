import { range } from 'd3-array';

// The shape of a channel's waves, whatever their size. An amplifier's gain changes none of these measures.

export const WAVEFORM_INPUTS = 6;
/** The log kurtosis and the skewness of each kind of step come first among a frame's measures of its waveform. */
export const MOMENTS = 4;
/** The waveform is measured by its steps over these times. The first shows spikes, and the second slow waves. */
const LAGS_SECONDS = [1 / 64, 1 / 16];
const RHYTHMS_HZ = [2, 24];

export interface WaveformPlan {
  /** The steps are made from the bins 1 to `bins`, at `size` points. */
  bins: number;
  size: number;
  /** How many of those lie within the frame. The rest are its padding. */
  points: number;
  /** The real and imaginary part of what each kind of step multiplies a bin by. */
  factorsOf(bin: number): [number, number][];
  /** The frequencies whose share of the power is measured. */
  rhythmsHz: number[];
}

/**
 * Only bins up to `topHz` count, so that mains hum does not. At a rate that is no power of two the shares are a little
 * blurred, which centring by cohort takes out.
 */
export function waveformPlan(binHz: number, frameSeconds: number, topHz: number): WaveformPlan {
  const bins = Math.floor(topHz / binHz);
  const size = 2 ** Math.ceil(Math.log2(2 * bins + 1));
  return {
    bins,
    size,
    points: size * binHz * frameSeconds,
    // A step over a lag multiplies a bin by 1 - exp(-2 pi i f lag).
    factorsOf: (bin) =>
      LAGS_SECONDS.map((lag) => 2 * Math.PI * bin * binHz * lag).map((angle) => [1 - Math.cos(angle), Math.sin(angle)]),
    rhythmsHz: range(RHYTHMS_HZ[0], Math.min(RHYTHMS_HZ[1] + 1, Math.floor(topHz + 0.5))),
  };
}

const lopsided = (skewness: number): number => Math.log(Math.abs(skewness) + 0.05);

/**
 * From the mean of a window's frames, which lies between `first` and `end`, to its inputs. Skewness loses its sign, which
 * depends on a channel's polarity.
 */
export function waveformInputs(means: ArrayLike<number>, first: number, end: number): number[] {
  let entropy = 0;
  let largest = 0;
  for (let at = first + MOMENTS; at < end; at++) {
    entropy -= means[at] * Math.log(means[at]);
    largest = Math.max(largest, means[at]);
  }
  return [
    means[first],
    means[first + 2],
    lopsided(means[first + 1]),
    lopsided(means[first + 3]),
    entropy,
    Math.log(largest),
  ];
}
