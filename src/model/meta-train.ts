import * as tf from '@tensorflow/tfjs-core';
import { sum } from 'd3-array';
import memoizeOne from 'memoize-one';
import { adam, cosineRate } from '../nn/adam.ts';
import { addGaussians } from '../nn/gaussians.ts';
import { type Dropout, dropoutMasks } from '../nn/noise.ts';
import { channelsOf, type Design } from '../scalp/designs.ts';
import { hasTokens, tokensOfChannels, windowsOf } from '../signal/window-set.ts';
import { seededRandom } from '../stats/random.ts';
import { earlyStopping } from './early-stopping.ts';
import { encode, toTensors } from './encoder.ts';
import { type Episode, episodes, groupWindows, type TrainingJob } from './episodes.ts';
import { scaledInputs, shiftLevels, startingModel } from './inputs.ts';
import { prototypeLoss } from './losses.ts';
import { prototypeLogits } from './prototypes.ts';
import { simdEncoder } from './simd-encoder.ts';
import { flattenWeights, type Model, SCALING_WEIGHTS, unflattenWeights } from './weights.ts';

export interface TrainingResult {
  model: Model;
  /** The loss of each episode. */
  losses: number[];
}

/**
 * One episode's cross-entropy, and its gradient in the order of `flattenWeights`. The inputs are those of the support
 * and then of the queries, `[windows, tokens, inputs]`.
 */
export async function episodeGradient(
  model: Model,
  inputs: Float32Array,
  tokens: readonly number[],
  { support, query }: Pick<Episode, 'support' | 'query'>,
  dropout?: Dropout,
): Promise<{ loss: number; gradient: Float32Array }> {
  const packed = tf.tidy(() => {
    const tensors = toTensors(model);
    const names = Object.keys(tensors);
    const { value, grads } = tf.valueAndGrads((...values) => {
      const weights = Object.fromEntries(names.map((name, index) => [name, values[index]]));
      const logits = prototypeLogits(
        encode(model.shape, weights, inputs, tokens, dropout),
        support[0].length,
        support[1].length,
      );
      // With two classes, the cross-entropy over negative squared distances is the softplus of their difference.
      const wrongWay = tf.tensor1d([...query[0].map(() => 1), ...query[1].map(() => -1)]);
      return tf.mean(tf.softplus(tf.mul(logits, wrongWay)));
    })(Object.values(tensors));
    const fixedScaling = tf.zeros([sum(SCALING_WEIGHTS, (name) => model.weights[name].length)]);
    return tf.concat([value, fixedScaling, ...grads].map((tensor) => tf.reshape(tensor, [-1])));
  });
  const data = (await packed.data()) as Float32Array;
  packed.dispose();
  return { loss: data[0], gradient: data.subarray(1) };
}

/**
 * Episodic meta-training (Amirshahi et al. 2024, section 4.1) on TensorFlow.js's current backend, or on
 * the SIMD tape in place of its WebAssembly one.
 */
export async function metaTrain(
  job: TrainingJob,
  onEpisode?: (loss: number, modelSoFar: () => Model) => unknown,
): Promise<TrainingResult> {
  const { montage, windows, subjects, settings } = job;
  const random = seededRandom(job.seed, 'training', job.stream);
  const start = startingModel(settings, windows, windowsOf(windows, job.scalingSubjects), random);
  const { shape } = start;
  const weights = flattenWeights(start);
  const step = adam(weights);
  const groups = groupWindows(windows, subjects);
  const tokensOf = memoizeOne((design: Design) => tokensOfChannels(windows, channelsOf(montage, design)));
  const series = episodes(random, montage, groups, settings, job.size, (group, design) =>
    hasTokens(windows, subjects[groups.indexOf(group)], tokensOf(design)),
  );
  const dropout = dropoutMasks(random, settings.dropout);
  const stopping = settings.earlyStopping && (await earlyStopping(job, start, settings.earlyStopping));
  const kernel = tf.getBackend() === 'wasm' ? await simdEncoder(shape) : null;
  const gradientOf = async (
    inputs: Float32Array,
    tokens: number[],
    drawn: Episode,
  ): ReturnType<typeof episodeGradient> => {
    if (!kernel) return episodeGradient(unflattenWeights(shape, weights), inputs, tokens, drawn, dropout);
    const { embeddings, backward } = kernel(weights, inputs, tokens, dropout);
    const { loss, gradient } = prototypeLoss(embeddings, settings.shots);
    return { loss, gradient: backward(gradient) };
  };

  const losses: number[] = [];
  for (let episode = 0; episode < settings.episodes; episode++) {
    const drawn = series.next().value;
    const tokens = tokensOf(drawn.design);
    const inputs = scaledInputs(start, windows, [...drawn.support, ...drawn.query].flat(), tokens);
    shiftLevels(start, windows, inputs, tokens.length, settings.shifts, random);
    if (settings.inputNoise > 0) addGaussians(inputs, settings.inputNoise, random);
    const { loss, gradient } = await gradientOf(inputs, tokens, drawn);
    if (!Number.isFinite(loss))
      throw new Error(
        `The loss is not finite in episode ${episode + 1}. Check the recordings’ unit, or try another seed.`,
      );
    step(gradient, stopping ? settings.learningRate : cosineRate(settings.learningRate, episode / settings.episodes));
    losses.push(loss);
    await onEpisode?.(loss, () => unflattenWeights(shape, weights));
    if (stopping?.shouldStop(weights, losses.length)) break;
  }
  return { model: unflattenWeights(shape, stopping?.best() ?? weights), losses };
}
