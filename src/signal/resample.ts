export const ZERO_CROSSINGS = 16;
const STEPS = 512;

/** One side of a Blackman-windowed sinc, finely sampled. */
const KERNEL = Float32Array.from({ length: ZERO_CROSSINGS * STEPS + 2 }, (_, step) => {
  const x = (Math.PI * step) / STEPS;
  const taper = 0.42 + 0.5 * Math.cos(x / ZERO_CROSSINGS) + 0.08 * Math.cos((2 * x) / ZERO_CROSSINGS);
  return step === 0 ? 1 : (Math.sin(x) / x) * taper;
});

/** The kernel at a distance in periods of the slower rate. */
export const kernelAt = (periods: number): number => KERNEL[Math.round(Math.abs(periods) * STEPS)] ?? 0;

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
