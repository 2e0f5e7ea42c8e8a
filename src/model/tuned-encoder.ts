import * as tf from '@tensorflow/tfjs-core';
import { MASK_VALUE, maskedTokens } from './inputs.ts';
import { activate, type Tensors } from './plain-encoder.ts';
import { type ModelShape, NORM_EPSILON } from './weights.ts';

function layerNorm(x: tf.Tensor): tf.Tensor {
  const width = x.shape[1]!;
  const rowMean = (rows: tf.Tensor): tf.Tensor => tf.matMul(rows, tf.fill([width, width], 1 / width));
  const centred = tf.sub(x, rowMean(x));
  return tf.mul(centred, tf.rsqrt(tf.add(rowMean(tf.mul(centred, centred)), NORM_EPSILON)));
}

/**
 * The kernel's stronger baseline: `encodePlainly`, tuned for TensorFlow.js's WebAssembly backend. Transpose flags,
 * broadcasts and sums over rows are all several times slower there than a plain matrix product.
 */
export function encodeTuned(
  shape: ModelShape,
  weights: Tensors,
  inputs: Float32Array,
  tokens: readonly number[],
): tf.Tensor {
  const { width, heads } = shape;
  const windows = inputs.length / (tokens.length * shape.inputs);
  const masked = maskedTokens(shape, tokens);
  const apply = (name: string, x: tf.Tensor): tf.Tensor =>
    tf.fused.matMul({ a: x, b: weights[`${name}.kernel`], bias: weights[`${name}.bias`] });

  const embed = (features: tf.Tensor): tf.Tensor => {
    const embedded = apply('embed', shape.tokenHidden ? tf.relu(apply('token', features)) : features);
    return shape.linearPath ? tf.add(embedded, apply('linear', features)) : embedded;
  };
  const positionsOf = (own: readonly number[]): tf.Tensor =>
    shape.positionFree ? tf.zeros([own.length, width]) : tf.gather(weights.position, [...own]);
  const inEveryWindow = (rows: tf.Tensor): tf.Tensor =>
    tf.add(tf.zeros([windows, rows.size]), tf.reshape(rows, [1, -1]));
  const embedded = embed(tf.tensor2d(inputs, [windows * tokens.length, shape.inputs]));
  const parts = [
    inEveryWindow(weights.classToken),
    tf.add(tf.reshape(embedded, [windows, -1]), tf.reshape(positionsOf(tokens), [-1])),
  ];
  if (masked.length > 0)
    parts.push(inEveryWindow(tf.add(positionsOf(masked), embed(tf.fill([1, shape.inputs], MASK_VALUE)))));
  let x = tf.reshape(tf.concat(parts, 1), [-1, width]);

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
    const mixed = tf.matMul(tf.softmax(tf.matMul(splitHeads(queries, [0, 2, 1, 3]), keys)), values);
    const joined = tf.transpose(tf.reshape(mixed, [windows, heads, -1, width / heads]), [0, 2, 1, 3]);
    x = tf.add(x, apply(`${layer}.merge`, tf.reshape(joined, [-1, width])));
    x = tf.add(x, apply(`${layer}.contract`, activate(apply(`${layer}.expand`, layerNorm(x)), shape.activation)));
  }
  return apply('output', layerNorm(x));
}
