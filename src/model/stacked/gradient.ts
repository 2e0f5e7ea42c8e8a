import * as tf from '@tensorflow/tfjs-core';
import type { EpisodeInputs } from '../training.ts';
import { type ModelShape, SCALING_WEIGHTS, sizeOf, weightShapes } from '../weights.ts';
import { encodeStack } from './encoder.ts';

/** As `prototypeLoss`, from `[models, windows, outputs]` to `[models, 1, 1]`. */
function prototypeLosses(embeddings: tf.Tensor): tf.Tensor {
  const [models, windows] = embeddings.shape;
  const shots = windows / 4;
  /** A number for each window, by whether it is negative or positive support, or such a query. */
  const byQuarter = (numbers: number[], shape = [models, 1, windows]): tf.Tensor =>
    tf.tensor(
      new Float32Array(models * windows).map((_, i) => numbers[Math.floor(i / shots) % 4]),
      shape,
    );
  const midpoint = tf.matMul(byQuarter([0.5 / shots, 0.5 / shots, 0, 0]), embeddings);
  const direction = tf.matMul(byQuarter([-2 / shots, 2 / shots, 0, 0]), embeddings);
  // The difference of two squared distances is linear, and with two classes its softplus is the cross-entropy.
  const logits = tf.matMul(tf.sub(embeddings, midpoint), direction, false, true);
  const entropies = tf.softplus(tf.mul(logits, byQuarter([0, 0, 1, -1], [models, windows, 1])));
  return tf.matMul(byQuarter([0, 0, 0.5 / shots, 0.5 / shots]), entropies);
}

/**
 * Each model's loss on its own episode, `[models, 1]`, and the gradient. That and `learned` are `[models, weights]`, in the
 * order of `flattenWeights` without the scaling.
 */
export function stackGradient(
  shape: ModelShape,
  learned: tf.Tensor,
  episodes: readonly EpisodeInputs[],
  drop?: (x: tf.Tensor) => tf.Tensor,
): { losses: tf.Tensor; gradient: tf.Tensor } {
  const models = episodes.length;
  const shapes = weightShapes(shape).filter(([name]) => !SCALING_WEIGHTS.includes(name));
  const sizes = shapes.map(([, dimensions]) => sizeOf(dimensions));
  const parts = tf.split(learned, sizes, 1).map((part, i) => tf.reshape(part, [models, -1, shapes[i][1].at(-1)!]));
  const { value, grads } = tf.valueAndGrads((...values) => {
    const weights = Object.fromEntries(shapes.map(([name], i) => [name, values[i]]));
    return prototypeLosses(encodeStack(shape, weights, episodes, drop));
  })(parts);
  const byModel = (x: tf.Tensor): tf.Tensor => tf.reshape(x, [models, -1]);
  return { losses: byModel(value), gradient: tf.concat(grads.map(byModel), 1) };
}
