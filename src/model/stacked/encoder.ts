// The encoder of plain-encoder.ts for several models at once. Every tensor's first axis is the model.

import * as tf from '@tensorflow/tfjs-core';
import { max } from 'd3-array';
import { MASK_VALUE, maskedTokens } from '../inputs.ts';
import { activate, type Tensors } from '../plain-encoder.ts';
import type { EpisodeInputs } from '../training.ts';
import { type ModelShape, NORM_EPSILON } from '../weights.ts';

/** The library keeps buffers by their exact size, so episodes are padded to few lengths. */
const PAD_TO = 4;
/** Added to a padding row's attention score, it leaves that row no weight. */
const UNSEEN = -1e9;

/** Gives each row zero mean and unit variance (Ba et al. 2016). The library's gradient would take thrice the kernels. */
const layerNorm = tf.customGrad((...args) => {
  const [x, save] = args as [tf.Tensor, (tensors: tf.Tensor[]) => void];
  const width = x.shape.at(-1)!;
  // The library's own mean would spend a workgroup on each short row.
  const rowMean = (rows: tf.Tensor): tf.Tensor => {
    const shares = tf.tensor(new Float32Array(width * width).fill(1 / width), [width, width]);
    return tf.reshape(tf.matMul(tf.reshape(rows, [-1, width]), shares), rows.shape);
  };
  const centred = tf.sub(x, rowMean(x));
  const scale = tf.rsqrt(tf.add(rowMean(tf.mul(centred, centred)), NORM_EPSILON));
  const y = tf.mul(centred, scale);
  save([y, scale]);
  return {
    value: y,
    gradFunc: (dy, [y, scale]) => tf.mul(scale, tf.sub(tf.sub(dy, rowMean(dy)), tf.mul(y, rowMean(tf.mul(dy, y))))),
  };
});

/** `[models, windows * fed, inputs]`. Beyond its own tokens, a window has the input of masked ones. */
function paddedInputs(
  { inputs: width }: ModelShape,
  episodes: readonly EpisodeInputs[],
  windows: number,
  fed: number,
): tf.Tensor {
  const padded = new Float32Array(episodes.length * windows * fed * width).fill(MASK_VALUE);
  episodes.forEach(({ inputs }, model) => {
    const own = inputs.length / windows;
    for (let window = 0; window < windows; window++)
      padded.set(inputs.subarray(window * own, (window + 1) * own), (model * windows + window) * fed * width);
  });
  return tf.tensor(padded, [episodes.length, windows * fed, width]);
}

/** From an episode for each model to `[models, windows, outputs]`. A bias is `[models, 1, outputs]`. */
export function encodeStack(
  shape: ModelShape,
  weights: Tensors,
  episodes: readonly EpisodeInputs[],
  drop = (x: tf.Tensor): tf.Tensor => x,
): tf.Tensor {
  const { width, heads } = shape;
  const models = episodes.length;
  const windows = episodes[0].inputs.length / (episodes[0].tokens.length * shape.inputs);
  const fed = Math.min(shape.tokens, PAD_TO * Math.ceil(max(episodes, ({ tokens }) => tokens.length)! / PAD_TO));
  const rows = shape.absent === 'mask' ? shape.tokens : fed;
  const orders = episodes.map(({ tokens }) => [...tokens, ...maskedTokens(shape, tokens)]);
  /** `[models, height, length]`. */
  const table = (
    height: number,
    length: number,
    entry: (order: number[], row: number, column: number) => number,
  ): tf.Tensor => {
    const values = new Float32Array(models * height * length).map((_, i) =>
      entry(orders[Math.floor(i / (height * length))], Math.floor(i / length) % height, i % length),
    );
    return tf.tensor(values, [models, height, length]);
  };
  const dense = (name: string, x: tf.Tensor): tf.Tensor =>
    tf.add(tf.matMul(x, weights[`${name}.kernel`]), weights[`${name}.bias`]);
  const embed = (features: tf.Tensor): tf.Tensor => {
    const embedded = dense('embed', shape.tokenHidden ? tf.relu(dense('token', features)) : features);
    return shape.linearPath ? tf.add(embedded, dense('linear', features)) : embedded;
  };

  // What all windows share: the class token, the positions, and the masked tokens that were not fed.
  let shared = shape.positionFree
    ? tf.zeros([models, rows, width])
    : tf.matMul(
        table(rows, shape.tokens, (order, row, token) => +(order[row] === token)),
        weights.position,
      );
  if (rows > fed) {
    const masked = embed(table(1, shape.inputs, () => MASK_VALUE));
    shared = tf.add(
      shared,
      tf.matMul(
        table(rows, 1, (_, row) => +(row >= fed)),
        masked,
      ),
    );
  }
  const embedded = tf.reshape(embed(paddedInputs(shape, episodes, windows, fed)), [models, windows, -1]);
  const whole = tf.add(
    tf.pad(embedded, [
      [0, 0],
      [0, 0],
      [width, (rows - fed) * width],
    ]),
    tf.reshape(tf.concat([weights.classToken, shared], 1), [models, 1, -1]),
  );
  const unseen = table(1, rows + 1, (order, _, row) => (row > order.length ? UNSEEN : 0));
  let x = drop(tf.reshape(whole, [models, -1, width]));

  /** To `[models * windows * heads, rows, headSize]`, and back. With one row, nothing moves. */
  const swapped = (x: tf.Tensor, middle: number[]): tf.Tensor => {
    const split = tf.reshape(x, [models * windows, ...middle, width / heads]);
    return split.shape.slice(1, 3).includes(1) ? split : tf.transpose(split, [0, 2, 1, 3]);
  };
  const splitHeads = (x: tf.Tensor): tf.Tensor =>
    tf.reshape(swapped(x, [-1, heads]), [models * windows * heads, -1, width / heads]);
  const joinHeads = (x: tf.Tensor): tf.Tensor => tf.reshape(swapped(x, [heads, -1]), [models, -1, width]);
  const classRows = (x: tf.Tensor): tf.Tensor =>
    tf.slice(tf.reshape(x, [models, windows, -1]), [0, 0, 0], [models, windows, width]);

  for (let layer = 0; layer < shape.layers; layer++) {
    const normed = layerNorm(x);
    // Nothing reads the other tokens after the last layer, so only the class token asks there.
    const last = layer === shape.layers - 1;
    if (last) x = classRows(x);
    const queries = tf.mul(dense(`${layer}.query`, last ? classRows(normed) : normed), Math.sqrt(heads / width));
    const [keys, values] = ['key', 'value'].map((part) => splitHeads(dense(`${layer}.${part}`, normed)));
    const scores = tf.matMul(splitHeads(queries), keys, false, true);
    const shares = tf.softmax(tf.add(tf.reshape(scores, [models, -1, rows + 1]), unseen));
    x = tf.add(x, drop(dense(`${layer}.merge`, joinHeads(tf.matMul(tf.reshape(shares, scores.shape), values)))));
    x = tf.add(x, drop(dense(`${layer}.contract`, activate(dense(`${layer}.expand`, layerNorm(x)), shape.activation))));
  }
  return dense('output', layerNorm(x));
}
