import type { Model } from '../../model/weights.ts';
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

/**
 * All layers after the token table, in the order in which the kernel meets them: the body ends with the last attention,
 * and the tail finishes that layer. The output layer is there as itself and transposed, without its bias, which cancels.
 */
export function packWeights(model: Model): Record<'body' | 'tail' | 'output', number[]> {
  const { width, layers, heads, outputs } = model.shape;
  const headSize = width / heads;
  const whole = (name: string): number[] => {
    const { kernel, bias } = denseWeights(model, name);
    return blocks(
      kernel.length / bias.length,
      bias.length,
      (from, to) => kernel[from * bias.length + to],
      (to) => bias[to],
    );
  };
  const parts: number[][] = [];
  for (let layer = 0; layer < layers; layer++) {
    if (layer === layers - 1) {
      parts.push(whole(`${layer}.query`));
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
    } else if (layer > 0) parts.push(...['query', 'key', 'value'].map((part) => whole(`${layer}.${part}`)));
    parts.push(['merge', 'expand', 'contract'].flatMap((part) => whole(`${layer}.${part}`)));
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
