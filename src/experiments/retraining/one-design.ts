import { drawStratified, groupWindows } from '../../model/episodes.ts';
import { scaledInputs, shiftLevels, startingModel } from '../../model/inputs.ts';
import { headLogits, headLoss } from '../../model/losses.ts';
import type { TrainingSettings } from '../../model/presets.ts';
import { simdEncoder } from '../../model/simd-encoder.ts';
import { flattenWeights, type Model, unflattenWeights } from '../../model/weights.ts';
import { adam, cosineRate } from '../../nn/adam.ts';
import { dropoutMasks, noiseAdder } from '../../nn/noise.ts';
import { channelsOf, type Design } from '../../scalp/designs.ts';
import type { Montage } from '../../scalp/montages.ts';
import { tokensOfChannels, type WindowSet } from '../../signal/window-set.ts';
import { gaussian, seededRandom } from '../../stats/random.ts';

/** On one design the model soon overfits; docs/methods.md says how this was chosen. */
export const TSD_STEPS = 120;
const WINDOWS_PER_CLASS = 50;
const WINDOWS_AT_ONCE = 256;

export interface TsdJob {
  design: Design;
  subjects: number[];
  settings: TrainingSettings;
  seed: number;
  stream: string;
  steps?: number;
}

/** The encoder with a linear head in place of prototypes, for one design (Amirshahi et al. 2024, section 5.2). */
export interface TsdModel {
  model: Model;
  /** A weight for each of the encoder's outputs, and then a bias. */
  head: Float32Array;
  /** The only tokens that it reads. */
  tokens: number[];
}

/** Trains from scratch. The other channels are left out, also from the scaling. */
export async function trainTsd(
  montage: Montage,
  windows: WindowSet,
  { design, subjects, settings, seed, stream, steps = TSD_STEPS }: TsdJob,
): Promise<TsdModel> {
  const random = seededRandom(seed, 'retraining', stream);
  const tokens = tokensOfChannels(windows, channelsOf(montage, design));
  const groups = groupWindows(windows, subjects);
  const start = startingModel(
    { ...settings, encoder: { ...settings.encoder, absent: 'omit' } },
    windows,
    groups.flat(2),
    random,
    tokens,
  );
  const { shape } = start;
  const weights = flattenWeights(start);
  const head = new Float32Array(shape.outputs + 1).map(() => gaussian(random) / Math.sqrt(shape.outputs));
  const [stepEncoder, stepHead] = [adam(weights), adam(head)];
  const [addNoise, dropout] = [noiseAdder(random, settings.inputNoise), dropoutMasks(random, settings.dropout)];
  const encode = await simdEncoder(shape);
  for (let step = 0; step < steps; step++) {
    const inputs = scaledInputs(start, windows, drawStratified(random, groups, WINDOWS_PER_CLASS).flat(), tokens);
    shiftLevels(start, windows, inputs, tokens.length, settings.shifts, random);
    addNoise(inputs);
    const { embeddings, backward } = encode(weights, inputs, tokens, dropout);
    const { gradient, headGradient } = headLoss(embeddings, head);
    const rate = cosineRate(settings.learningRate, step / steps);
    stepEncoder(backward(gradient), rate);
    stepHead(headGradient, rate);
  }
  return { model: unflattenWeights(shape, weights), head, tokens };
}

export async function tsdLogits(
  { model, head, tokens }: TsdModel,
  windows: WindowSet,
  chosen: readonly number[],
): Promise<Float32Array> {
  const encode = await simdEncoder(model.shape);
  const weights = flattenWeights(model);
  const logits = new Float32Array(chosen.length);
  for (let at = 0; at < chosen.length; at += WINDOWS_AT_ONCE) {
    const inputs = scaledInputs(model, windows, chosen.slice(at, at + WINDOWS_AT_ONCE), tokens);
    logits.set(headLogits(encode(weights, inputs, tokens).embeddings, head), at);
  }
  return logits;
}
