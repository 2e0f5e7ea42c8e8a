// The fast twin of `scoreOf`. It follows `run_network` in detector.c, and allocates nothing for a window.

import { isPairModel, NORM_EPSILON } from '../model/weights.ts';
import type { Network } from './detector.ts';
import { foldNetwork } from './folded.ts';

type Row = Float64Array;

/** Adds `from` times a kernel to `to`. */
function addProduct(from: Row, kernel: Row, to: Row): void {
  const outputs = to.length;
  for (let i = 0; i < from.length; i++) {
    const value = from[i];
    if (value !== 0) for (let j = 0, at = i * outputs; j < outputs; j++) to[j] += value * kernel[at + j];
  }
}

function dense(from: Row, kernel: Row, bias: Row, to: Row): Row {
  to.set(bias);
  addProduct(from, kernel, to);
  return to;
}

function rectify(row: Row): Row {
  for (let i = 0; i < row.length; i++) if (row[i] < 0) row[i] = 0;
  return row;
}

function normalise(from: Row, to: Row): Row {
  let mean = 0;
  let variance = 0;
  for (let i = 0; i < from.length; i++) mean += from[i] / from.length;
  for (let i = 0; i < from.length; i++) variance += ((from[i] - mean) * (from[i] - mean)) / from.length;
  const scale = 1 / Math.sqrt(variance + NORM_EPSILON);
  for (let i = 0; i < from.length; i++) to[i] = (from[i] - mean) * scale;
  return to;
}

const rowsOf = (count: number, length: number): Row[] => Array.from({ length: count }, () => new Float64Array(length));

/** From one window's features, `[tokens, inputs]`, to its score. */
export function scorerOf(network: Network): (features: Float32Array) => number {
  const { tokens, inputs, width, heads, tokenHidden, feedForward } = network.shape;
  const own = Object.fromEntries(
    Object.entries(foldNetwork(network)).map(([name, { values }]) => [name, Float64Array.from(values)]),
  );
  if (isPairModel(network.shape))
    return (features) =>
      features.reduce(
        (score, value, i) => score + (value - own.input_mean[i]) * own.score_kernel[i],
        own.score_bias[0],
      );

  const scaled = new Float64Array(inputs);
  const hidden = new Float64Array(tokenHidden);
  const expanded = new Float64Array(feedForward);
  const score = new Float64Array(1);
  const [row, normed] = rowsOf(2, width);
  const logits = rowsOf(tokens + 1, heads);
  const values = rowsOf(tokens + 1, width);
  const headSize = width / heads;

  function embed(features: Float32Array, token: number): Row {
    for (let i = 0, at = token * inputs; i < inputs; i++, at++)
      scaled[i] = (features[at] - own.input_mean[at]) * own.input_scale[i];
    for (let i = 0; i < width; i++) row[i] = own.token_offsets[token * width + i];
    addProduct(scaled, own.direct_kernel, row);
    if (tokenHidden)
      addProduct(rectify(dense(scaled, own.token_kernel, own.token_bias, hidden)), own.embed_kernel, row);
    return row;
  }

  function attend(): Row {
    normed.fill(0);
    for (let head = 0; head < heads; head++) {
      let highest = -Infinity;
      let total = 0;
      for (let token = 0; token <= tokens; token++) highest = Math.max(highest, logits[token][head]);
      for (let token = 0; token <= tokens; token++)
        total += logits[token][head] = Math.exp(logits[token][head] - highest);
      for (let token = 0; token <= tokens; token++)
        for (let i = head * headSize; i < (head + 1) * headSize; i++)
          normed[i] += (logits[token][head] / total) * values[token][i];
    }
    return normed;
  }

  return (features) => {
    for (let token = 0; token <= tokens; token++) {
      normalise(token < tokens ? embed(features, token) : own.class_token, normed);
      addProduct(normed, own.attention_kernel, logits[token].fill(0));
      dense(normed, own.value_kernel, own.value_bias, values[token]);
    }
    dense(attend(), own.merge_kernel, own.merge_bias, row);
    rectify(dense(normalise(row, normed), own.expand_kernel, own.expand_bias, expanded));
    for (let i = 0; i < width; i++) row[i] += own.contract_bias[i];
    addProduct(expanded, own.contract_kernel, row);
    return dense(normalise(row, normed), own.score_kernel, own.score_bias, score)[0];
  };
}
