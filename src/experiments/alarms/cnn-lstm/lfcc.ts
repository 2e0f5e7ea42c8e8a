import { range } from 'd3-array';
import type { ChannelSignal } from '../../../signal/derivation.ts';
import { bandMean, spectrometer } from '../../../signal/spectrum.ts';

export const FRAMES_PER_SECOND = 10;
const WINDOW_SECONDS = 0.2;
const BANDS = 12;
const CEPSTRA = 7;
/** The cepstra, the log energy, and that energy's range over the frames around. */
const BASE = CEPSTRA + 2;
/** The base, its first derivatives, and the second derivatives of all but the range: 26, as in Shah et al. (2017). */
export const LFCC_VALUES = 3 * BASE - 1;
/** Below mains hum. */
export const LFCC_TOP_HZ = 48;
/** Frames to each side for the range and the first derivative. */
const REACH = 4;
/** Keeps the logarithm of a flat signal finite, in µV² a hertz. */
const FLOOR = 1e-4;

const COSINES = range(1, CEPSTRA + 1).map((order) =>
  Float64Array.from(
    { length: BANDS },
    (_, band) => Math.sqrt(2 / BANDS) * Math.cos((Math.PI * order * (band + 0.5)) / BANDS),
  ),
);

/** Writes one column's regression slope into another. The first and last frames stand for those beyond them. */
function writeSlope(values: Float32Array, from: number, to: number, reach: number): void {
  const last = values.length / LFCC_VALUES - 1;
  const scale = (reach * (reach + 1) * (2 * reach + 1)) / 3;
  for (let frame = 0; frame <= last; frame++) {
    let slope = 0;
    for (let lag = 1; lag <= reach; lag++)
      slope +=
        lag *
        (values[Math.min(last, frame + lag) * LFCC_VALUES + from] -
          values[Math.max(0, frame - lag) * LFCC_VALUES + from]);
    values[frame * LFCC_VALUES + to] = slope / scale;
  }
}

/** Linear-frequency cepstral features of a signal's whole seconds, `[frames, 26]`. */
export function lfcc({ rateHz, samplesUv }: ChannelSignal, seconds: number, topHz: number): Float32Array {
  const { binHz, density } = spectrometer(rateHz, WINDOW_SECONDS);
  // The bands start half a bin up and end half a bin early, so that they hold neither the mean nor a bin past the last.
  const edgeHz = (band: number): number => binHz / 2 + (band * (topHz - binHz)) / BANDS;
  const bands = range(BANDS).map((band) => bandMean(binHz, [edgeHz(band), edgeHz(band + 1)]));
  const frames = seconds * FRAMES_PER_SECOND;
  const values = new Float32Array(frames * LFCC_VALUES);
  for (let frame = 0; frame < frames; frame++) {
    const spectrum = density(samplesUv, Math.round((frame * rateHz) / FRAMES_PER_SECOND));
    let energy = 0;
    for (let band = 0; band < BANDS; band++) {
      const power = bands[band](spectrum) + FLOOR;
      const logPower = Math.log(power);
      energy += power;
      for (let order = 0; order < CEPSTRA; order++)
        values[frame * LFCC_VALUES + order] += COSINES[order][band] * logPower;
    }
    values[frame * LFCC_VALUES + CEPSTRA] = Math.log(energy);
  }
  for (let frame = 0; frame < frames; frame++) {
    let [least, most] = [Infinity, -Infinity];
    for (let near = Math.max(0, frame - REACH); near <= Math.min(frames - 1, frame + REACH); near++) {
      least = Math.min(least, values[near * LFCC_VALUES + CEPSTRA]);
      most = Math.max(most, values[near * LFCC_VALUES + CEPSTRA]);
    }
    values[frame * LFCC_VALUES + CEPSTRA + 1] = most - least;
  }
  for (let i = 0; i < BASE; i++) writeSlope(values, i, BASE + i, REACH);
  for (let i = 0; i < BASE - 1; i++) writeSlope(values, BASE + i, 2 * BASE + i, 1);
  return values;
}
