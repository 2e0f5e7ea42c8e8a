import { mean, range } from 'd3-array';
import type { Model } from '../../model/weights.ts';
import type { DenseWeights } from '../../nn/rows.ts';
import { denseWeights } from '../token-table.ts';

/** A dense layer's weights in the order in which the kernel reads them: see `dense` in nn/assembly/vectors.ts. */
function blocks(
  inputs: number,
  outputs: number,
  weight: (from: number, to: number) => number,
  bias: (to: number) => number = () => 0,
): number[] {
  const packed: number[] = [];
  for (let block = 0; block < outputs; block += 8) {
    for (let from = -1; from < inputs; from++) {
      for (let to = block; to < block + 8; to++)
        packed.push(to >= outputs ? 0 : from < 0 ? bias(to) : weight(from, to));
    }
  }
  return packed;
}

/** The same layer, with the mean of its outputs taken off. Normalisation, which alone reads them, cannot tell. */
function centred({ kernel, bias }: DenseWeights): DenseWeights {
  const centre = (rows: Float32Array): Float32Array => {
    const means = range(0, rows.length, bias.length).map((at) => mean(rows.subarray(at, at + bias.length)) ?? NaN);
    return rows.map((value, i) => value - means[Math.floor(i / bias.length)]);
  };
  return { kernel: centre(kernel), bias: centre(bias) };
}

/**
 * All layers after the token table, in the order in which the kernel meets them: the body ends with the last attention,
 * and the tail finishes that layer. The output layer is there as itself and transposed, without its bias, which cancels.
 */
export function packWeights(model: Model): Record<'body' | 'tail' | 'output', number[]> {
  const { width, layers, heads, outputs } = model.shape;
  const headSize = width / heads;
  const whole = ({ kernel, bias }: DenseWeights): number[] =>
    blocks(
      kernel.length / bias.length,
      bias.length,
      (from, to) => kernel[from * bias.length + to],
      (to) => bias[to],
    );
  const parts: number[][] = [];
  for (let layer = 0; layer < layers; layer++) {
    if (layer === layers - 1) {
      parts.push(whole(denseWeights(model, `${layer}.query`)));
      const [key, value] = [denseWeights(model, `${layer}.key`), denseWeights(model, `${layer}.value`)];
      for (let head = 0; head < width; head += headSize) {
        // The key's bias adds the same to every score, so the softmax cancels it.
        parts.push(blocks(headSize, width, (from, to) => key.kernel[to * width + head + from]));
        parts.push(
          blocks(
            width,
            headSize,
            (from, to) => value.kernel[from * width + head + to],
            (to) => value.bias[head + to],
          ),
        );
      }
    } else if (layer > 0)
      parts.push(...['query', 'key', 'value'].map((part) => whole(denseWeights(model, `${layer}.${part}`))));
    const [merge, expand, contract] = ['merge', 'expand', 'contract'].map((part) =>
      denseWeights(model, `${layer}.${part}`),
    );
    if (layers === 1) merge.bias = merge.bias.map((value, i) => value + model.weights.classToken[i]);
    parts.push([centred(merge), expand, centred(contract)].flatMap(whole));
  }
  const kernel = model.weights['output.kernel'];
  return {
    body: parts.slice(0, -1).flat(),
    tail: parts.at(-1)!,
    output: [
      ...blocks(width, outputs, (from, to) => kernel[from * outputs + to]),
      ...blocks(outputs, width, (from, to) => kernel[to * outputs + from]),
    ],
  };
}
