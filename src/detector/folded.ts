// A network with all that no window changes worked out beforehand. The scorer, the C and ONNX all use it.

import { range, sum } from 'd3-array';
import { isPairModel } from '../model/weights.ts';
import type { Network } from './detector.ts';
import { dense, normalise } from './network.ts';

/** Row-major numbers. */
export interface Tensor {
  dimensions: number[];
  values: number[];
}

const vector = (values: number[]): Tensor => ({ dimensions: [values.length], values });

const matrix = (rows: number, columns: number, at: (row: number, column: number) => number): Tensor => ({
  dimensions: [rows, columns],
  values: range(rows * columns).map((i) => at(Math.floor(i / columns), i % columns)),
});

/** The names are those of the arrays in detector.c. */
export function foldNetwork(network: Network): Record<string, Tensor> {
  const { shape, weights, head } = network;
  const { tokens, inputs, width, heads, tokenHidden, feedForward, outputs } = shape;
  const inputMean = { dimensions: [tokens, inputs], values: weights['input.mean'] };
  if (isPairModel(shape)) {
    const weightOf = (token: number, input: number): number =>
      weights['input.scale'][input] *
      sum(range(width), (i) => weights['embed.kernel'][input * width + i] * head[token * width + i]);
    return {
      input_mean: inputMean,
      score_kernel: matrix(tokens * inputs, 1, (at) => weightOf(Math.floor(at / inputs), at % inputs)),
      score_bias: vector(head.slice(-1)),
    };
  }

  const total = (at: number, ...names: string[]): number => sum(names, (name) => weights[name]?.[at]);
  const kernel = (name: string, from: number, to: number): Tensor => ({
    dimensions: [from, to],
    values: weights[`${name}.kernel`],
  });
  const headSize = width / heads;
  const query = dense(network, '0.query', normalise(weights.classToken));
  const weighed = (values: number[], first: number): number => sum(range(outputs), (i) => values[first + i] * head[i]);
  return {
    input_mean: inputMean,
    input_scale: vector(weights['input.scale']),
    direct_kernel: matrix(inputs, width, (input, i) =>
      total(input * width + i, 'linear.kernel', ...(tokenHidden ? [] : ['embed.kernel'])),
    ),
    token_offsets: matrix(
      tokens,
      width,
      (token, i) => total(i, 'embed.bias', 'linear.bias') + total(token * width + i, 'position'),
    ),
    ...(tokenHidden > 0 && {
      token_kernel: kernel('token', inputs, tokenHidden),
      token_bias: vector(weights['token.bias']),
      embed_kernel: kernel('embed', tokenHidden, width),
    }),
    class_token: vector(weights.classToken),
    // The keys' bias moves all of a head's logits alike, which the softmax undoes.
    attention_kernel: matrix(
      width,
      heads,
      (from, own) =>
        sum(range(own * headSize, (own + 1) * headSize), (i) => weights['0.key.kernel'][from * width + i] * query[i]) /
        Math.sqrt(headSize),
    ),
    value_kernel: kernel('0.value', width, width),
    value_bias: vector(weights['0.value.bias']),
    merge_kernel: kernel('0.merge', width, width),
    merge_bias: vector(range(width).map((i) => total(i, '0.merge.bias', 'classToken'))),
    expand_kernel: kernel('0.expand', width, feedForward),
    expand_bias: vector(weights['0.expand.bias']),
    contract_kernel: kernel('0.contract', feedForward, width),
    contract_bias: vector(weights['0.contract.bias']),
    score_kernel: matrix(width, 1, (from) => weighed(weights['output.kernel'], from * outputs)),
    score_bias: vector([weighed(weights['output.bias'], 0) + head[outputs]]),
  };
}
