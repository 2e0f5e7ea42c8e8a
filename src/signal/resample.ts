const ZERO_CROSSINGS = 16;
const STEPS = 512;

/** One side of a Blackman-windowed sinc, finely sampled. */
const KERNEL = Float32Array.from({ length: ZERO_CROSSINGS * STEPS + 2 }, (_, step) => {
  const x = (Math.PI * step) / STEPS;
  const taper = 0.42 + 0.5 * Math.cos(x / ZERO_CROSSINGS) + 0.08 * Math.cos((2 * x) / ZERO_CROSSINGS);
  return step === 0 ? 1 : (Math.sin(x) / x) * taper;
});

/** Band-limited interpolation between any two rates. Returns the samples themselves if the rates are equal. */
export function resample(samples: Float32Array, fromHz: number, toHz: number): Float32Array {
  if (fromHz === toHz) return samples;
  const bandwidth = Math.min(1, toHz / fromHz);
  const reach = ZERO_CROSSINGS / bandwidth;
  const result = new Float32Array(Math.round((samples.length * toHz) / fromHz));
  for (let i = 0; i < result.length; i++) {
    const centre = (i * fromHz) / toHz;
    const last = Math.min(samples.length - 1, Math.floor(centre + reach));
    let sum = 0;
    let total = 0;
    for (let j = Math.max(0, Math.ceil(centre - reach)); j <= last; j++) {
      const weight = KERNEL[(Math.abs(j - centre) * bandwidth * STEPS + 0.5) | 0];
      sum += weight * samples[j];
      total += weight;
    }
    result[i] = sum / total;
  }
  return result;
}

/** Part of a signal. `first` is the index of its first sample since the recording began. */
export interface Excerpt {
  samplesUv: Float32Array;
  rateHz: number;
  first: number;
}

/** How far to either side of its own time a resampled value looks. */
export const resamplerReachSeconds = (fromHz: number, toHz: number): number =>
  fromHz === toHz ? 0 : (ZERO_CROSSINGS + 2) / Math.min(fromHz, toHz);

/** Between any two rates, the new samples fall at no more than this many places between two old ones. */
const PHASES = 1024;

/** The weights of the samples around each of those places, worked out when first needed. */
const weightsByBandwidth = new Map<number, Float32Array[]>();

/** As `resample`, on a grid that starts with the recording, so that two excerpts agree. The end samples are held beyond the ends. */
export function resampleExcerpt(excerpt: Excerpt, toHz: number): Excerpt {
  const { samplesUv, rateHz: fromHz, first: from } = excerpt;
  if (fromHz === toHz) return excerpt;
  const bandwidth = Math.min(1, toHz / fromHz);
  const reach = Math.ceil(ZERO_CROSSINGS / bandwidth);
  const known = weightsByBandwidth.get(bandwidth) ?? Array<Float32Array>(PHASES);
  weightsByBandwidth.set(bandwidth, known);
  const weightsAt = (phase: number): Float32Array => {
    const distanceOf = (tap: number): number => Math.abs(tap + 1 - reach - phase / PHASES) * bandwidth;
    const weights = new Float32Array(2 * reach).map((_, tap) => KERNEL[Math.round(distanceOf(tap) * STEPS)] ?? 0);
    const total = weights.reduce((a, b) => a + b);
    return weights.map((weight) => weight / total);
  };
  const padded = new Float32Array(samplesUv.length + 2 * reach + 1).fill(samplesUv[0], 0, reach);
  padded.fill(samplesUv.at(-1)!, reach + samplesUv.length).set(samplesUv, reach);
  const first = Math.ceil((from * toHz) / fromHz);
  const result = new Float32Array(Math.ceil(((from + samplesUv.length) * toHz) / fromHz) - first);
  for (let i = 0; i < result.length; i++) {
    const place = Math.round((((first + i) * fromHz) / toHz) * PHASES) - from * PHASES;
    const start = Math.floor(place / PHASES) + 1;
    const phase = (place - (start - 1) * PHASES) | 0;
    const weights = (known[phase] ??= weightsAt(phase));
    let even = 0;
    let odd = 0;
    for (let tap = 0, at = start | 0; tap < weights.length; tap += 2, at += 2) {
      even += weights[tap] * padded[at];
      odd += weights[tap + 1] * padded[at + 1];
    }
    result[i] = even + odd;
  }
  return { samplesUv: result, rateHz: toHz, first };
}
