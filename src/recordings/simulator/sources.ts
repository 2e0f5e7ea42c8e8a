import { distanceCm, type Electrode } from '../../scalp/electrodes.ts';
import type { Random } from '../../stats/random.ts';
import { drawKey, drift, powerLawNoise } from './noise.ts';

/** Something under the scalp that makes a signal, which the electrodes around it pick up. */
export interface SignalSource {
  site: Electrode;
  /** The standard deviation of the Gaussian by which the signal falls off with distance. */
  spreadCm: number;
  /** Microvolts at the site from the sample `first` on; null where the source is silent throughout. */
  generate(first: number, count: number): Float32Array | null;
}

export const uniform = (random: Random, low: number, high: number): number => low + (high - low) * random();

/** 1/f activity that waxes and wanes, so that one window's power differs from the next by more than chance. */
export function backgroundSource(
  random: Random,
  rateHz: number,
  { site, spreadCm, sizeUv, slope }: { site: Electrode; spreadCm: number; sizeUv: number; slope: number },
): SignalSource {
  const [noiseKey, sizeKey] = [drawKey(random), drawKey(random)];
  const knotSamples = Math.round(uniform(random, 6, 12) * rateHz);
  return {
    site,
    spreadCm,
    generate(first, count) {
      const samples = powerLawNoise(noiseKey, slope, rateHz, first, count);
      const sizesUv = drift(sizeKey, knotSamples, first, count, (value) => sizeUv * Math.exp(0.3 * value));
      for (let i = 0; i < count; i++) samples[i] *= sizesUv[i];
      return samples;
    },
  };
}

/** A normal rhythm that comes in spells. Its phase wanders, which gives its peak in the spectrum a width. */
export function rhythmSource(
  random: Random,
  rateHz: number,
  { site, sizeUv, frequencyHz }: { site: Electrode; sizeUv: number; frequencyHz: number },
): SignalSource {
  const [phaseKey, sizeKey] = [drawKey(random), drawKey(random)];
  const knotSamples = Math.round(uniform(random, 4, 8) * rateHz);
  const radiansPerSample = (2 * Math.PI * frequencyHz) / rateHz;
  return {
    site,
    spreadCm: 6,
    generate(first, count) {
      const phases = drift(phaseKey, Math.round(rateHz / 2), first, count, (value) => 1.5 * value);
      const samples = drift(sizeKey, knotSamples, first, count, (value) => sizeUv * Math.exp(0.7 * value));
      for (let i = 0; i < count; i++) samples[i] *= Math.sin(radiansPerSample * (first + i) + phases[i]);
      return samples;
    },
  };
}

/** A smaller share of a source is lost in the rest, and leaving it out halves the work. */
const SMALLEST_WEIGHT = 0.02;
/** Short enough that a stretch of every electrode stays in the processor's cache. */
const STRETCH_SAMPLES = 4096;

/** The share of a source that an electrode picks up: a Gaussian of their distance. */
export const weightAt = ({ site, spreadCm }: SignalSource, electrode: Electrode): number =>
  Math.exp(-0.5 * (distanceCm(site, electrode) / spreadCm) ** 2);

/** What the electrodes pick up: the weighted sum of the sources. */
export function mixSources(
  sources: readonly SignalSource[],
  electrodes: readonly Electrode[],
  first: number,
  count: number,
): Float32Array[] {
  const signals = electrodes.map(() => new Float32Array(count));
  const paths = sources.map((source) =>
    electrodes
      .map((electrode, index) => ({
        signal: signals[index],
        weight: weightAt(source, electrode),
      }))
      .filter(({ weight }) => weight >= SMALLEST_WEIGHT),
  );
  for (let offset = 0; offset < count; offset += STRETCH_SAMPLES) {
    for (const [index, source] of sources.entries()) {
      if (paths[index].length === 0) continue;
      const samples = source.generate(first + offset, Math.min(STRETCH_SAMPLES, count - offset));
      if (!samples) continue;
      for (const { signal, weight } of paths[index]) addWeighted(signal.subarray(offset), samples, weight);
    }
  }
  return signals;
}

function addWeighted(sum: Float32Array, samples: Float32Array, weight: number): void {
  for (let i = 0; i < samples.length; i++) sum[i] += weight * samples[i];
}
