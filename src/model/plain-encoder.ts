import * as tf from '@tensorflow/tfjs-core';
import { MASK_VALUE, maskedTokens } from './inputs.ts';
import { type Model, type ModelShape, NORM_EPSILON, SCALING_WEIGHTS, weightShapes } from './weights.ts';

export type Tensors = Record<string, tf.Tensor>;

/** The learned weights as tensors, which the caller disposes. */
export function toTensors({ shape, weights }: Model): Tensors {
  const learned = weightShapes(shape).filter(([name]) => !SCALING_WEIGHTS.includes(name));
  return Object.fromEntries(learned.map(([name, dimensions]) => [name, tf.tensor(weights[name], dimensions)]));
}

/** GELU is in its tanh form (Hendrycks and Gimpel 2016), written with the logistic function. */
export function activate(x: tf.Tensor, activation: 'relu' | 'gelu'): tf.Tensor {
  if (activation === 'relu') return tf.relu(x);
  return tf.mul(x, tf.sigmoid(tf.mul(x, tf.add(1.5957692, tf.mul(tf.mul(x, x), 0.07135482)))));
}

function layerNorm(x: tf.Tensor): tf.Tensor {
  const { mean, variance } = tf.moments(x, -1, true);
  return tf.mul(tf.sub(x, mean), tf.rsqrt(tf.add(variance, NORM_EPSILON)));
}

/**
 * The model as the paper gives it: a pre-norm transformer encoder with a class token (Amirshahi et al. 2024, section
 * 4.2), from `[windows, tokens, inputs]` to `[windows, outputs]`. Every quicker version is tested against this one.
 */
export function encodePlainly(
  shape: ModelShape,
  weights: Tensors,
  inputs: Float32Array,
  tokens: readonly number[],
): tf.Tensor {
  const { width, heads } = shape;
  const windows = inputs.length / (tokens.length * shape.inputs);
  const dense = (name: string, x: tf.Tensor): tf.Tensor => {
    const y = tf.add(tf.matMul(tf.reshape(x, [-1, x.shape[2]!]), weights[`${name}.kernel`]), weights[`${name}.bias`]);
    return tf.reshape(y, [windows, x.shape[1]!, -1]);
  };
  /** `[windows, rows, width]` to `[windows, heads, rows, headSize]`. */
  const split = (x: tf.Tensor): tf.Tensor =>
    tf.transpose(tf.reshape(x, [windows, -1, heads, width / heads]), [0, 2, 1, 3]);

  const masked = maskedTokens(shape, tokens);
  const recorded = tf.tensor(inputs, [windows, tokens.length, shape.inputs]);
  const features =
    masked.length > 0
      ? tf.concat([recorded, tf.fill([windows, masked.length, shape.inputs], MASK_VALUE)], 1)
      : recorded;
  let embedded = dense('embed', shape.tokenHidden ? tf.relu(dense('token', features)) : features);
  if (shape.linearPath) embedded = tf.add(embedded, dense('linear', features));
  if (!shape.positionFree) embedded = tf.add(embedded, tf.gather(weights.position, [...tokens, ...masked]));
  const classTokens = tf.tile(tf.expandDims(weights.classToken), [windows, 1, 1]);
  let x = tf.concat([classTokens, embedded], 1);
  for (let layer = 0; layer < shape.layers; layer++) {
    const normed = layerNorm(x);
    const [queries, keys, values] = ['query', 'key', 'value'].map((part) => split(dense(`${layer}.${part}`, normed)));
    const scores = tf.mul(tf.matMul(queries, tf.transpose(keys, [0, 1, 3, 2])), Math.sqrt(heads / width));
    const mixed = tf.transpose(tf.matMul(tf.softmax(scores), values), [0, 2, 1, 3]);
    x = tf.add(x, dense(`${layer}.merge`, tf.reshape(mixed, [windows, -1, width])));
    x = tf.add(x, dense(`${layer}.contract`, activate(dense(`${layer}.expand`, layerNorm(x)), shape.activation)));
  }
  return tf.reshape(dense('output', layerNorm(tf.slice(x, [0, 0, 0], [windows, 1, width]))), [windows, -1]);
}
