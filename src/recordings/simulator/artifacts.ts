import { type Electrode, electrodeNamed } from '../../scalp/electrodes.ts';
import { siteOf } from '../../scalp/montages.ts';
import { gaussian, pick, type Random, seededRandom } from '../../stats/random.ts';
import type { LabelledEvent, Span } from '../recording.ts';
import { endOf } from '../spans.ts';
import { drawKey, whiteNoise } from './noise.ts';
import type { CohortOptions } from './options.ts';
import { type SignalSource, uniform, weightAt } from './sources.ts';

export interface Artifact {
  /** Its channels are the recorded electrodes that show it. */
  event: LabelledEvent;
  sources: SignalSource[];
}

/** An electrode shows an artifact if it picks up this share of one of its sources. */
const SHOWN_WEIGHT = 0.25;
const MEAN_PAUSE_SECONDS = 20;
/** Many real seizures move the face or the jaw, which is what makes it risky to reject whatever holds an artifact. */
const SEIZURES_WITH_MUSCLE = 1 / 3;

/** Microvolts at a source's site, by the seconds since its artifact began and by the index of the sample. */
type Wave = (seconds: number, index: number) => number;
type Part = [site: Electrode, spreadCm: number, wave: Wave];

interface Maker {
  random: Random;
  /** How much larger than usual this one is. */
  gain: number;
  durationSeconds: number;
  recorded: readonly Electrode[];
}

/** Rises from 0 and falls back over phases from 0 to 1. */
const hump = (phase: number): number => (phase > 0 && phase < 1 ? Math.sin(Math.PI * phase) ** 2 : 0);
const plateau = (seconds: number, durationSeconds: number, rampSeconds: number): number =>
  Math.min(1, seconds / rampSeconds, (durationSeconds - seconds) / rampSeconds);

/** Differenced white noise, of unit variance and mostly above the rhythms of the brain. */
function muscleNoise(random: Random): (index: number) => number {
  const key = drawKey(random);
  return (index) => (whiteNoise(key, index) - whiteNoise(key, index - 2)) * Math.SQRT1_2;
}

/** A run of blinks over the forehead, or a look aside that pulls the two temples apart. */
function eyes({ random, gain, durationSeconds }: Maker): Part[] {
  if (random() < 0.7) {
    const blinks = Math.ceil(durationSeconds * uniform(random, 1.5, 3));
    const wave: Wave = (seconds) => 300 * gain * hump(((seconds * blinks) / durationSeconds) % 1);
    return [[electrodeNamed('Fpz'), 5.5, wave]];
  }
  const turnsHz = uniform(random, 0.7, 1.5);
  const wave: Wave = (seconds) =>
    120 * gain * Math.tanh(4 * Math.cos(2 * Math.PI * turnsHz * seconds)) * plateau(seconds, durationSeconds, 0.05);
  return [
    [electrodeNamed('AF7'), 4, wave],
    [electrodeNamed('AF8'), 4, (seconds, index) => -wave(seconds, index)],
  ];
}

/** Tension in the muscles of a temple or both, of the forehead or of the neck. */
function muscle({ random, gain, durationSeconds }: Maker): Part[] {
  return pick(random, [['T7'], ['T8'], ['T7', 'T8'], ['AF7', 'AF8'], ['O1', 'O2']]).map((name) => {
    const noise = muscleNoise(random);
    return [
      electrodeNamed(name),
      3.5,
      (seconds, index) => 50 * gain * noise(index) * plateau(seconds, durationSeconds, 0.1),
    ];
  });
}

/** Bursts of both temples' muscles, each on a slow wave. Their rhythm is what resembles a seizure. */
function chewing({ random, gain, durationSeconds }: Maker): Part[] {
  const bites = Math.round(durationSeconds * uniform(random, 1, 2));
  return ['T7', 'T8'].map((name) => {
    const noise = muscleNoise(random);
    const wave: Wave = (seconds, index) => {
      const phase = ((seconds * bites) / durationSeconds) % 1;
      return gain * (100 * noise(index) * hump(2 * phase) + 80 * Math.sin(2 * Math.PI * phase));
    };
    return [electrodeNamed(name), 4, wave];
  });
}

/** One electrode jumps, and settles again. */
function pop({ random, gain, durationSeconds, recorded }: Maker): Part[] {
  const sizeUv = 300 * gain * pick(random, [-1, 1]);
  return [[pick(random, recorded), 0.01, (seconds) => sizeUv * (1 - seconds / durationSeconds) ** 3]];
}

/** By the codes of TUAR, with the least and the most seconds that each lasts. */
const KINDS = {
  eyem: { parts: eyes, seconds: [0.5, 4] },
  musc: { parts: muscle, seconds: [2, 10] },
  chew: { parts: chewing, seconds: [5, 20] },
  elpp: { parts: pop, seconds: [0.3, 1] },
};
type Kind = keyof typeof KINDS;
const BY_CHANCE: Kind[] = ['eyem', 'eyem', 'eyem', 'musc', 'musc', 'chew', 'elpp', 'elpp'];

/** Label files then hold short numbers, and sums of them are exact. */
const toSixteenths = (seconds: number): number => Math.round(16 * seconds) / 16;

function sourceOf([site, spreadCm, wave]: Part, span: Span, rateHz: number): SignalSource {
  const [onset, end] = [span.onsetSeconds, endOf(span)].map((seconds) => Math.ceil(seconds * rateHz));
  return {
    site,
    spreadCm,
    generate(first, count) {
      if (first >= end || first + count <= onset) return null;
      const samples = new Float32Array(count);
      for (let index = Math.max(first, onset); index < Math.min(first + count, end); index++)
        samples[index - first] = wave(index / rateHz - span.onsetSeconds, index);
      return samples;
    },
  };
}

/** One subject's artifacts, which come whether or not there is a seizure. They have a random stream of their own. */
export function drawArtifacts(
  { seed, rateHz, electrodes, sites }: CohortOptions,
  subject: number,
  seizures: readonly Span[],
  recordingSeconds: number,
): Artifact[] {
  const random = seededRandom(seed, 'artifacts', subject);
  const recorded = electrodes.map((name) => siteOf({ sites }, name));
  const ownGain = Math.exp(0.25 * gaussian(random));
  const artifactOf = (label: Kind, span: Span): Artifact => {
    const maker = { random, recorded, gain: ownGain * Math.exp(0.4 * gaussian(random)), ...span };
    const sources = KINDS[label].parts(maker).map((part) => sourceOf(part, span, rateHz));
    const channels = electrodes.filter((_, i) =>
      sources.some((source) => weightAt(source, recorded[i]) >= SHOWN_WEIGHT),
    );
    return { event: { ...span, label, channels }, sources };
  };

  const artifacts: Artifact[] = [];
  for (let seconds = 0; ;) {
    const label = pick(random, BY_CHANCE);
    const [least, most] = KINDS[label].seconds;
    const onsetSeconds = toSixteenths(seconds - MEAN_PAUSE_SECONDS * Math.log(1 - random()));
    const span = { onsetSeconds, durationSeconds: toSixteenths(uniform(random, least, most)) };
    seconds = endOf(span);
    if (seconds > recordingSeconds) break;
    artifacts.push(artifactOf(label, span));
  }
  for (const seizure of seizures) {
    if (random() >= SEIZURES_WITH_MUSCLE) continue;
    const quietSeconds = toSixteenths(uniform(random, 0, seizure.durationSeconds / 2));
    const span = {
      onsetSeconds: seizure.onsetSeconds + quietSeconds,
      durationSeconds: seizure.durationSeconds - quietSeconds,
    };
    artifacts.push(artifactOf('musc', span));
  }
  return artifacts.filter(({ event }) => event.channels!.length > 0);
}
