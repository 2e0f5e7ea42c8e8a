import { range, sum } from 'd3-array';
import FFT from 'fft.js';
import { bandMean } from './spectrum.ts';

// The shape of a channel's waves, whatever their size. An amplifier's gain changes none of these measures.

export const WAVEFORM_INPUTS = 6;
/** The waveform is measured by its steps over these times. The first shows spikes, and the second slow waves. */
const LAGS_SECONDS = [1 / 64, 1 / 16];
const RHYTHMS_HZ = [2, 24];
const FLOOR = 1e-4;

export interface WaveformMeter {
  /** How many numbers `stepsOf` gives, and how many `measure` writes. */
  points: number;
  columns: number;
  /** Both kinds of step, in turn, from a frame's transform. They are linear in the signal. The array is reused. */
  stepsOf(complex: Float64Array): Float64Array;
  /** Writes the log kurtosis and the skewness of each kind of step, and then the share of power at each whole frequency. */
  measure(steps: Float64Array, density: Float64Array, frame: Float64Array, first: number): void;
}

/**
 * Only bins up to `topHz` count, so that mains hum does not. At a rate that is no power of two the shares are a little
 * blurred, which centring by cohort takes out.
 */
export function waveformMeter(binHz: number, frameSeconds: number, topHz: number): WaveformMeter {
  const bins = Math.floor(topHz / binHz);
  const size = 2 ** Math.ceil(Math.log2(2 * bins + 1));
  const fft = new FFT(size);
  const [spectrum, steps] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  // A step over a lag multiplies a bin by 1 - exp(-2 pi i f lag).
  const [fast, slow] = LAGS_SECONDS.map((lag) =>
    Float64Array.from({ length: 2 * bins + 2 }, (_, i) => {
      const angle = 2 * Math.PI * (i >> 1) * binHz * lag;
      return i % 2 === 0 ? 1 - Math.cos(angle) : Math.sin(angle);
    }),
  );
  // The rest of the points are the frame's padding.
  const points = size * binHz * frameSeconds;
  const rhythms = range(RHYTHMS_HZ[0], Math.min(RHYTHMS_HZ[1] + 1, Math.floor(topHz + 0.5))).map((hz) => ({
    hz,
    meanOf: bandMean(binHz, [hz - 0.5, hz + 0.5]),
  }));

  const stepsOf: WaveformMeter['stepsOf'] = (complex) => {
    // One inverse transform gives both kinds of step, as its real and its imaginary part.
    for (let at = 2; at <= 2 * bins; at += 2) {
      const re = complex[at],
        im = complex[at + 1];
      const fastRe = re * fast[at] - im * fast[at + 1],
        fastIm = re * fast[at + 1] + im * fast[at];
      const slowRe = re * slow[at] - im * slow[at + 1],
        slowIm = re * slow[at + 1] + im * slow[at];
      spectrum[at] = fastRe - slowIm;
      spectrum[at + 1] = fastIm + slowRe;
      spectrum[2 * size - at] = fastRe + slowIm;
      spectrum[2 * size - at + 1] = slowRe - fastIm;
    }
    fft.inverseTransform(steps, spectrum);
    return steps;
  };
  const measure: WaveformMeter['measure'] = (own, density, frame, first) => {
    for (let part = 0; part < 2; part++) {
      let squares = FLOOR,
        cubes = 0,
        fourths = 0;
      for (let at = part; at < own.length; at += 2) {
        const square = own[at] * own[at];
        squares += square;
        cubes += square * own[at];
        fourths += square * square;
      }
      frame[first + 2 * part] = Math.log((points * fourths) / (squares * squares) + FLOOR);
      frame[first + 2 * part + 1] = (cubes * Math.sqrt(points / squares)) / squares;
    }
    // Weighing by frequency levels the spectrum's slope, so that a rhythm stands out at any frequency.
    let total = 0;
    for (let i = 0; i < rhythms.length; i++)
      total += frame[first + 4 + i] = rhythms[i].hz * rhythms[i].meanOf(density) + FLOOR;
    for (let i = 0; i < rhythms.length; i++) frame[first + 4 + i] /= total;
  };
  return { points: steps.length, columns: 4 + rhythms.length, stepsOf, measure };
}

/** From the mean of a window's frames to its inputs. Skewness loses its sign, which depends on a channel's polarity. */
export function waveformInputs([fastKurtosis, fastSkew, slowKurtosis, slowSkew, ...shares]: number[]): number[] {
  const lopsided = (skewness: number): number => Math.log(Math.abs(skewness) + 0.05);
  const entropy = -sum(shares, (share) => share * Math.log(share));
  return [fastKurtosis, slowKurtosis, lopsided(fastSkew), lopsided(slowSkew), entropy, Math.log(Math.max(...shares))];
}
