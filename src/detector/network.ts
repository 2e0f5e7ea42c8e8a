// A detector's network for one window, in double precision. It is `encodePlainly` for one layer, without TensorFlow.js.

import { mean, range, sum } from 'd3-array';
import { isPairModel, NORM_EPSILON } from '../model/weights.ts';
import type { Network } from './detector.ts';

type Encoder = Omit<Network, 'head'>;
type Row = number[];

export function dense({ weights }: Encoder, name: string, row: Row, width?: number): Row {
  const kernel = weights[`${name}.kernel`];
  const result = weights[`${name}.bias`]?.slice() ?? Array<number>(width!).fill(0);
  for (let from = 0, at = 0; from < row.length; from++)
    for (let to = 0; to < result.length; to++) result[to] += row[from] * kernel[at++];
  return result;
}

const add = (a: Row, b: Row): Row => a.map((value, i) => value + b[i]);
const relu = (row: Row): Row => row.map((value) => Math.max(0, value));

export function normalise(row: Row): Row {
  const centre = mean(row)!;
  const scale = 1 / Math.sqrt(mean(row, (value) => (value - centre) ** 2)! + NORM_EPSILON);
  return row.map((value) => (value - centre) * scale);
}

/** From `[tokens, inputs]` to each token's embedding. */
function embed(encoder: Encoder, features: ArrayLike<number>): Row[] {
  const { shape, weights } = encoder;
  const { tokens, inputs, width } = shape;
  return range(tokens).map((token) => {
    const first = token * inputs;
    const scaled = weights['input.scale'].map(
      (scale, i) => (features[first + i] - weights['input.mean'][first + i]) * scale,
    );
    let row = dense(encoder, 'embed', shape.tokenHidden ? relu(dense(encoder, 'token', scaled)) : scaled, width);
    if (shape.linearPath) row = add(row, dense(encoder, 'linear', scaled));
    return weights.position ? add(row, weights.position.slice(token * width)) : row;
  });
}

/** From the tokens' embeddings to what the head weighs. Only the class token is read, so only it asks. */
export function combine(encoder: Encoder, embeddings: Row[]): Row {
  const { shape, weights } = encoder;
  if (isPairModel(shape)) return embeddings.flat();
  const headSize = shape.width / shape.heads;
  const normed = [weights.classToken, ...embeddings].map(normalise);
  const query = dense(encoder, '0.query', normed[0]);
  const [keys, values] = ['0.key', '0.value'].map((name) => normed.map((row) => dense(encoder, name, row)));
  const mixed = range(shape.heads).flatMap((head) => {
    const columns = range(head * headSize, (head + 1) * headSize);
    const logits = keys.map((key) => sum(columns, (i) => query[i] * key[i]) / Math.sqrt(headSize));
    const shares = logits.map((logit) => Math.exp(logit - Math.max(...logits)));
    return columns.map((i) => sum(values, (value, row) => shares[row] * value[i]) / sum(shares));
  });
  const attended = add(weights.classToken, dense(encoder, '0.merge', mixed));
  const expanded = relu(dense(encoder, '0.expand', normalise(attended)));
  return dense(encoder, 'output', normalise(add(attended, dense(encoder, '0.contract', expanded))));
}

/** The score of one window's features, `[tokens, inputs]`. The classes' prototypes lie near -1 and 1. */
export function scoreOf(network: Network, features: ArrayLike<number>): number {
  const { head } = network;
  return combine(network, embed(network, features)).reduce((total, value, i) => total + value * head[i], head.at(-1)!);
}
