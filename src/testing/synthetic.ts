import { PAIR_TRAINING, PRESETS } from '../model/presets.ts';
import { initialModel } from '../model/weights.ts';
import { pairMontage } from '../scalp/montages.ts';
import { gaussian, seededRandom } from '../stats/random.ts';

/** Random features. In positive windows, those of the first token are raised by `effect`. */
export function syntheticWindows(
  montage,
  { subjects = 6, perSubject = 12, tokensPerChannel = 1, inputs = 8, effect = 0 } = {},
) {
  const random = seededRandom(1);
  const count = subjects * perSubject;
  const tokens = montage.channels.length * tokensPerChannel;
  const labels = Uint8Array.from({ length: count }, (_, i) => i % 2);
  const raised = (i) => labels[Math.floor(i / (tokens * inputs))] && i % (tokens * inputs) < inputs;
  return {
    subjectIds: Array.from({ length: subjects }, (_, i) => `s${i}`),
    subjects: Uint16Array.from({ length: count }, (_, i) => Math.floor(i / perSubject)),
    labels,
    scorable: new Uint8Array(count).fill(1),
    inFirstRecording: new Uint8Array(count),
    mirrorPairs: [],
    tokensPerChannel,
    tokens,
    inputs,
    features: Float32Array.from(
      { length: count * tokens * inputs },
      (_, i) => gaussian(random) + (raised(i) ? effect : 0),
    ),
  };
}

/** A model with no weight at zero and sharper attention than a new one, so that a misplaced weight shows. */
export function roughModel(sizes, windows, seed) {
  const random = seededRandom(seed);
  const model = initialModel({ ...sizes, tokens: windows.tokens, inputs: windows.inputs }, 0.5, random);
  for (const values of Object.values(model.weights))
    values.forEach((value, i) => (values[i] = value + 0.25 * gaussian(random)));
  return model;
}

const range = (start, end) => Array.from({ length: end - start }, (_, i) => start + i);

/** Jobs of the default model that train on the first four subjects, each with a stream of its own. */
export const trainingJobs = (montage, windows, count, settings) =>
  range(0, count).map((fold) => ({
    montage,
    windows,
    subjects: [0, 1, 2, 3],
    scalingSubjects: [0, 1, 2, 3],
    validationSubjects: [4, 5],
    size: null,
    settings: { ...PRESETS.compact, inputNoise: 0.2, ...settings },
    seed: 1,
    stream: `fold ${fold}`,
  }));

/** Two passes with sizes that are no multiple of four. */
export function syntheticJob(montage, sizes, tokensPerChannel = 1) {
  const windows = syntheticWindows(montage, { tokensPerChannel });
  const passes = [
    { model: roughModel(sizes, windows, 1), support: [range(0, 5), range(5, 11)], queries: range(11, 24) },
    { model: roughModel(sizes, windows, 2), support: [range(30, 33), range(33, 35)], queries: range(40, 46) },
  ];
  return { montage, windows, passes };
}

/** Encoder sizes and tokens a channel: the compact model's, a deeper one, the paper's, and two that stretch the kernels. */
export const KERNEL_CASES = [
  [PRESETS.compact.encoder, 1],
  [
    {
      ...PRESETS.compact.encoder,
      tokenHidden: 10,
      width: 16,
      layers: 2,
      heads: 4,
      feedForward: 32,
      outputs: 16,
      positionFree: false,
    },
    1,
  ],
  [PRESETS.paper.encoder, 6],
  [{ ...PRESETS.paper.encoder, absent: 'omit', width: 24, layers: 3, heads: 3, feedForward: 20, outputs: 12 }, 1],
  [{ ...PRESETS.paper.encoder, activation: 'relu', width: 8, layers: 1, heads: 1, feedForward: 8, outputs: 4 }, 2],
];

/** Samples of a function of time in seconds. */
export const sampled = (wave, rateHz, durationSeconds, onsetSeconds = 0) =>
  Float32Array.from({ length: Math.round(durationSeconds * rateHz) }, (_, i) => wave(onsetSeconds + i / rateHz));

export const sine =
  (frequencyHz, amplitudeUv = 1, phase = 0) =>
  (seconds) =>
    amplitudeUv * Math.sin(2 * Math.PI * frequencyHz * seconds + phase);

/** A recording whose signals each have a `name` and a `wave`, and may have a `rateHz` and a `reference`. */
export function syntheticRecording(waves, segments = [{ onsetSeconds: 0, durationSeconds: 60 }]) {
  const signals = waves.map(({ name, rateHz = 256, reference = '' }) => ({ label: name, name, rateHz, reference }));
  return {
    path: 'synthetic.edf',
    signals,
    segments,
    read: async (indices, { onsetSeconds, durationSeconds }) =>
      indices.map((index) => sampled(waves[index].wave, signals[index].rateHz, durationSeconds, onsetSeconds)),
  };
}

/** Two pair models on 13 electrodes, the first with two passes. Some levels clip, and no count is a multiple of four. */
export function syntheticPairJob(width) {
  const montage = pairMontage('pairs', 'Fp1 Fp2 F7 F8 C3 Cz C4 T7 T8 P3 P4 O1 O2'.split(' '));
  const windows = syntheticWindows(montage, { perSubject: 25, inputs: 3, effect: 1 });
  const [first, second] = [1, 2].map((seed) => {
    const model = roughModel({ ...PAIR_TRAINING.encoder, width }, windows, seed);
    model.weights['embed.kernel'].forEach((weight, i, all) => (all[i] = 50 * weight));
    return model;
  });
  const byClass = (start, end) => [0, 1].map((label) => range(start, end).filter((window) => window % 2 === label));
  const passes = [
    { model: first, spread: range(0, 75), support: byClass(0, 75), queries: range(75, 100) },
    { model: first, spread: range(0, 75), support: byClass(100, 110), queries: range(110, 127) },
    { model: second, spread: range(49, 150), support: byClass(49, 150), queries: range(0, 49) },
  ];
  return { montage, windows, passes };
}
