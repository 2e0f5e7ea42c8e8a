import * as tf from '@tensorflow/tfjs-core';
import type { Dropout } from '../nn/noise.ts';
import { MASK_VALUE, maskedTokens } from './inputs.ts';
import { activate, dense, layerNorm, product } from './layers.ts';
import { type Model, type ModelShape, SCALING_WEIGHTS, weightShapes } from './weights.ts';

export type Tensors = Record<string, tf.Tensor>;

/** The learned weights as tensors, which the caller disposes. */
export function toTensors({ shape, weights }: Model): Tensors {
  const learned = weightShapes(shape).filter(([name]) => !SCALING_WEIGHTS.includes(name));
  return Object.fromEntries(learned.map(([name, dimensions]) => [name, tf.tensor(weights[name], dimensions)]));
}

/**
 * The encoder of plain-encoder.ts, arranged for quick training. It takes the scaled inputs of a design's tokens,
 * `[windows, tokens, inputs]`, and gives an embedding for each window, `[windows, outputs]`.
 */
export function encode(
  shape: ModelShape,
  weights: Tensors,
  inputs: Float32Array,
  tokens: readonly number[],
  dropout?: Dropout,
): tf.Tensor {
  const { width, heads } = shape;
  const windows = inputs.length / (tokens.length * shape.inputs);
  const masked = maskedTokens(shape, tokens);
  const drop = (x: tf.Tensor): tf.Tensor => (dropout ? tf.mul(x, tf.tensor(dropout(x.size).slice(), x.shape)) : x);
  const apply = (name: string, x: tf.Tensor): tf.Tensor => dense(x, weights[`${name}.kernel`], weights[`${name}.bias`]);

  const embed = (features: tf.Tensor): tf.Tensor => {
    const embedded = apply('embed', shape.tokenHidden ? tf.relu(apply('token', features)) : features);
    return shape.linearPath ? tf.add(embedded, apply('linear', features)) : embedded;
  };
  // A one-hot product picks the positions, as the WebAssembly backend has no gradient for `gather`.
  const positionsOf = (own: readonly number[]): tf.Tensor =>
    shape.positionFree
      ? tf.zeros([own.length, width])
      : product(
          tf.tensor2d(own.map((token) => Array.from({ length: shape.tokens }, (_, other) => +(other === token)))),
          weights.position,
        );
  const inEveryWindow = (rows: tf.Tensor): tf.Tensor =>
    tf.add(tf.zeros([windows, rows.size]), tf.reshape(rows, [1, -1]));
  const embedded = embed(tf.tensor2d(inputs, [windows * tokens.length, shape.inputs]));
  const parts = [
    inEveryWindow(weights.classToken),
    tf.add(tf.reshape(embedded, [windows, -1]), tf.reshape(positionsOf(tokens), [-1])),
  ];
  if (masked.length > 0)
    parts.push(inEveryWindow(tf.add(positionsOf(masked), embed(tf.fill([1, shape.inputs], MASK_VALUE)))));
  let x = drop(tf.reshape(tf.concat(parts, 1), [-1, width]));

  /** `[windows * rows, width]` to `[windows * heads, rows, headSize]`, or with the last two axes swapped. */
  const splitHeads = (x: tf.Tensor, order: number[]): tf.Tensor => {
    const split = tf.transpose(tf.reshape(x, [windows, -1, heads, width / heads]), order);
    return tf.reshape(split, [windows * heads, ...split.shape.slice(2)]);
  };
  const classRows = (x: tf.Tensor): tf.Tensor => tf.slice(tf.reshape(x, [windows, -1]), [0, 0], [windows, width]);

  for (let layer = 0; layer < shape.layers; layer++) {
    const normed = layerNorm(x);
    // Nothing reads the other tokens after the last layer, so only the class token asks there.
    const last = layer === shape.layers - 1;
    if (last) x = classRows(x);
    const queries = tf.mul(apply(`${layer}.query`, last ? classRows(normed) : normed), Math.sqrt(heads / width));
    const keys = splitHeads(apply(`${layer}.key`, normed), [0, 2, 3, 1]);
    const values = splitHeads(apply(`${layer}.value`, normed), [0, 2, 1, 3]);
    const mixed = product(tf.softmax(product(splitHeads(queries, [0, 2, 1, 3]), keys)), values);
    const joined = tf.transpose(tf.reshape(mixed, [windows, heads, -1, width / heads]), [0, 2, 1, 3]);
    x = tf.add(x, drop(apply(`${layer}.merge`, tf.reshape(joined, [-1, width]))));
    x = tf.add(x, drop(apply(`${layer}.contract`, activate(apply(`${layer}.expand`, layerNorm(x)), shape.activation))));
  }
  return apply('output', layerNorm(x));
}
