// One channel's way through a front end: sampling, the electrodes' noise, the highpass, and the converter.

import { seededRandom } from '../../stats/random.ts';
import { type Excerpt, resampleExcerpt, resamplerReachSeconds } from '../resample-excerpt.ts';
import { addDrift, addHum, addWhite } from './noise.ts';
import { DEFAULT_MAINS_HZ, type FrontEnd } from './settings.ts';

/** A recording's offset is its amplifier's and not the device's, so a converter without a highpass gets this one. */
const OFFSET_HIGHPASS_HZ = 0.1;
/** In time constants of the highpass, after which it has forgotten how it began. */
const RUN_IN = 10;

/** Where a channel comes from, which decides its noise. */
export interface Origin {
  seed: number;
  path: string;
  /** The weight of each electrode in the channel. */
  electrodes: Iterable<[name: string, weight: number]>;
}

const highpassOf = ({ highpassHz, rangeUv }: FrontEnd): number => highpassHz ?? (rangeUv ? OFFSET_HIGHPASS_HZ : 0);

/** A front end cannot sample faster than the recording did. Below `leastRateHz`, its samples are interpolated. */
export function ratesOf(
  frontEnd: FrontEnd,
  recordedHz: number,
  leastRateHz: number,
): { sampledHz: number; givenHz: number } {
  const sampledHz = Math.min(frontEnd.rateHz ?? Infinity, recordedHz);
  return { sampledHz, givenHz: sampledHz >= leastRateHz ? sampledHz : Math.max(recordedHz, Math.ceil(leastRateHz)) };
}

/** How much signal around a span its samples depend on. */
export function marginsOf(
  frontEnd: FrontEnd,
  recordedHz: number,
  leastRateHz: number,
): { beforeSeconds: number; afterSeconds: number } {
  const { sampledHz, givenHz } = ratesOf(frontEnd, recordedHz, leastRateHz);
  const afterSeconds = resamplerReachSeconds(recordedHz, sampledHz) + resamplerReachSeconds(sampledHz, givenHz);
  const highpassHz = highpassOf(frontEnd);
  return { beforeSeconds: afterSeconds + (highpassHz && RUN_IN / (2 * Math.PI * highpassHz)), afterSeconds };
}

/** A first-order Butterworth filter, which starts as if the first sample had always been there. */
function highpass(samples: Float32Array, rateHz: number, cornerHz: number): void {
  const warped = Math.tan(Math.PI * Math.min(0.49, cornerHz / rateHz));
  const gain = 1 / (1 + warped);
  const decay = (1 - warped) * gain;
  let last = samples[0];
  let output = 0;
  for (let i = 0; i < samples.length; i++) {
    output = gain * (samples[i] - last) + decay * output;
    last = samples[i];
    samples[i] = output;
  }
}

function convert(samples: Float32Array, rangeUv: number, bits?: number): void {
  const stepUv = bits ? (2 * rangeUv) / 2 ** bits : 0;
  const topUv = rangeUv - stepUv;
  for (let i = 0; i < samples.length; i++) {
    const value = bits ? stepUv * Math.floor(samples[i] / stepUv + 0.5) : samples[i];
    samples[i] = value > topUv ? topUv : value < -rangeUv ? -rangeUv : value;
  }
}

/** What the device gives for a recorded excerpt, which is left as it is. Only what lies within `marginsOf` is exact. */
export function throughFrontEnd(recorded: Excerpt, frontEnd: FrontEnd, origin: Origin, leastRateHz: number): Excerpt {
  const { noiseUv, driftUv, humUv, mainsHz = DEFAULT_MAINS_HZ, rangeUv, bits } = frontEnd;
  const { sampledHz, givenHz } = ratesOf(frontEnd, recorded.rateHz, leastRateHz);
  const sampled = resampleExcerpt(recorded, sampledHz);
  const { first } = sampled;
  const samplesUv = sampled === recorded ? recorded.samplesUv.slice() : sampled.samplesUv;
  for (const [name, weight] of noiseUv || driftUv || humUv ? origin.electrodes : []) {
    const random = seededRandom(origin.seed, 'front end', origin.path, name);
    const [white, drift, hum] = [random(), random(), random()].map((share) => share * 2 ** 32);
    if (noiseUv) addWhite(samplesUv, first, sampledHz, white, weight * noiseUv);
    if (driftUv) addDrift(samplesUv, first, sampledHz, drift, weight * driftUv);
    if (humUv) addHum(mainsHz, samplesUv, first, sampledHz, hum, weight * humUv);
  }
  if (highpassOf(frontEnd)) highpass(samplesUv, sampledHz, highpassOf(frontEnd));
  if (rangeUv) convert(samplesUv, rangeUv, bits);
  return resampleExcerpt({ samplesUv, rateHz: sampledHz, first }, givenHz);
}

/** The samples of a span. Where rounding takes it past the excerpt's end, the last sample is held. */
export function cutOut(
  { samplesUv, rateHz, first }: Excerpt,
  onsetSeconds: number,
  durationSeconds: number,
): Float32Array {
  const start = Math.max(0, Math.round(onsetSeconds * rateHz) - first);
  const own = new Float32Array(Math.round(durationSeconds * rateHz));
  const held = samplesUv.subarray(start, start + own.length);
  own.set(held);
  return own.fill(samplesUv.at(-1)!, held.length);
}
