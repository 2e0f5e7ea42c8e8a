import type { Electrode } from '../../scalp/electrodes.ts';
import type { Random } from '../../stats/random.ts';
import type { Span } from '../recording.ts';
import { endOf } from '../spans.ts';
import { type SignalSource, uniform } from './sources.ts';

const BUILD_UP_SECONDS = 6;
const FADE_SECONDS = 2;

/** Whole seconds of seizure between longer stretches of background, which also open and close the recording. */
export function scheduleSeizures(
  random: Random,
  count: number,
  backgroundMinutes: number,
): { seizures: Span[]; durationSeconds: number } {
  const backgroundSeconds = (): number => Math.round(backgroundMinutes * uniform(random, 60, 72));
  const seizures: Span[] = [];
  let seconds = backgroundSeconds();
  while (seizures.length < count) {
    const seizure = { onsetSeconds: seconds, durationSeconds: Math.round(uniform(random, 30, 60)) };
    seizures.push(seizure);
    seconds = endOf(seizure) + backgroundSeconds();
  }
  return { seizures, durationSeconds: seconds };
}

/** One seizure: a spike and wave that builds up, slows to about half its first frequency, and fades. */
export function seizureSource(
  random: Random,
  rateHz: number,
  { site, span, sizeUv, startHz }: { site: Electrode; span: Span; sizeUv: number; startHz: number },
): SignalSource {
  const slowingHzPerSecond = (startHz * uniform(random, 0.35, 0.55)) / span.durationSeconds;
  const [onset, end] = [span.onsetSeconds * rateHz, endOf(span) * rateHz];
  return {
    site,
    spreadCm: 4,
    generate(first, count) {
      if (first >= end || first + count <= onset) return null;
      const samples = new Float32Array(count);
      for (let i = Math.max(0, onset - first); i < Math.min(count, end - first); i++) {
        const seconds = (first + i - onset) / rateHz;
        const cycles = seconds * (startHz - (slowingHzPerSecond * seconds) / 2);
        const envelope = Math.min(1, seconds / BUILD_UP_SECONDS, (span.durationSeconds - seconds) / FADE_SECONDS);
        samples[i] = sizeUv * envelope * spikeAndWave(cycles % 1);
      }
      return samples;
    },
  };
}

/** One cycle, for a phase from 0 to 1. The spike is negative at the scalp, and its mean is taken away. */
function spikeAndWave(phase: number): number {
  const [height, width] = [1.5, 0.06];
  const spike = Math.exp(-(((phase - 0.25) / width) ** 2)) - width * Math.sqrt(Math.PI);
  return 0.8 * Math.sin(2 * Math.PI * (phase - 0.3)) - height * spike;
}
