import { allTokens, MASK_VALUE, maskedTokens, scaledInputs } from '../model/inputs.ts';
import { type Model, type ModelShape, NORM_EPSILON } from '../model/weights.ts';
import type { WindowSet } from '../signal/window-set.ts';

export interface DenseWeights {
  /** `[from, to]`. */
  kernel: Float32Array;
  bias: Float32Array;
}

/** A dense layer as the kernels use it: a query layer has attention's `1 / sqrt(headSize)` multiplied in. */
export function denseWeights({ shape, weights }: Model, name: string): DenseWeights {
  const factor = name.endsWith('.query') ? Math.sqrt(shape.heads / shape.width) : 1;
  const [kernel, bias] = ['kernel', 'bias'].map((part) => weights[`${name}.${part}`].map((value) => value * factor));
  return { kernel, bias };
}

function applyDense({ kernel, bias }: DenseWeights, input: Float32Array, output: Float32Array, at: number): void {
  const outputs = bias.length;
  let to = 0;
  // Four sums run side by side, which takes a third of the time.
  for (; to + 4 <= outputs; to += 4) {
    let a = bias[to],
      b = bias[to + 1],
      c = bias[to + 2],
      d = bias[to + 3];
    for (let from = 0, k = to; from < input.length; from++, k += outputs) {
      const x = input[from];
      a += x * kernel[k];
      b += x * kernel[k + 1];
      c += x * kernel[k + 2];
      d += x * kernel[k + 3];
    }
    output[at + to] = a;
    output[at + to + 1] = b;
    output[at + to + 2] = c;
    output[at + to + 3] = d;
  }
  for (; to < outputs; to++) {
    let sum = bias[to];
    for (let from = 0; from < input.length; from++) sum += input[from] * kernel[from * outputs + to];
    output[at + to] = sum;
  }
}

function normalise(x: Float32Array, normed: Float32Array): void {
  let mean = 0;
  let variance = 0;
  for (let i = 0; i < x.length; i++) mean += x[i] / x.length;
  for (let i = 0; i < x.length; i++) variance += (x[i] - mean) ** 2 / x.length;
  for (let i = 0; i < x.length; i++) normed[i] = (x[i] - mean) / Math.sqrt(variance + NORM_EPSILON);
}

/** Each token as it enters the first layer, its position added: `[chosen, tokens, width]`. */
export function embedTokens(model: Model, windows: WindowSet, chosen: readonly number[]): Float32Array {
  return embedScaled(model, scaledInputs(model, windows, chosen, allTokens(model.shape)));
}

function embedScaled(model: Model, scaled: Float32Array): Float32Array {
  const { inputs, tokenHidden, width } = model.shape;
  const token = tokenHidden ? denseWeights(model, 'token') : null;
  const hidden = new Float32Array(tokenHidden);
  const embed = denseWeights(model, 'embed');
  const [linear, direct] = [model.shape.linearPath && denseWeights(model, 'linear'), new Float32Array(width)];
  const embedded = new Float32Array((scaled.length / inputs) * width);
  for (let row = 0; row < scaled.length / inputs; row++) {
    const features = scaled.subarray(row * inputs, (row + 1) * inputs);
    if (token) {
      applyDense(token, features, hidden, 0);
      for (let i = 0; i < tokenHidden; i++) hidden[i] = Math.max(hidden[i], 0);
    }
    applyDense(embed, token ? hidden : features, embedded, row * width);
    if (!linear) continue;
    applyDense(linear, features, direct, 0);
    for (let i = 0; i < width; i++) embedded[row * width + i] += direct[i];
  }
  const { position } = model.weights;
  return model.shape.positionFree ? embedded : embedded.map((value, i) => value + position[i % position.length]);
}

/** The class token, each token, and in a model that masks, each token once more with its masked input. */
export function tableRows({ tokens, absent }: ModelShape): number {
  return 1 + tokens * (absent === 'mask' ? 2 : 1);
}

/** Each row of `[rows, width]` followed by its query, key and value in the first layer. */
function withProjections(model: Model, rows: Float32Array): Float32Array {
  const { width } = model.shape;
  const projections = ['query', 'key', 'value'].map((part) => denseWeights(model, `0.${part}`));
  const table = new Float32Array(4 * rows.length);
  const normed = new Float32Array(width);
  for (let at = 0; at < rows.length; at += width) {
    const x = rows.subarray(at, at + width);
    table.set(x, 4 * at);
    normalise(x, normed);
    projections.forEach((projection, part) => applyDense(projection, normed, table, 4 * at + (part + 1) * width));
  }
  return table;
}

/**
 * Returns a function from embedded tokens to the work that no design changes, `[windows, tableRows, 4, width]`: each
 * row, then its query, key and value in the first layer.
 */
export function tokenTabler(model: Model): (embedded: Float32Array) => Float32Array {
  const { tokens, inputs, width, absent } = model.shape;
  const first = withProjections(model, model.weights.classToken);
  const last = withProjections(
    model,
    embedScaled(model, new Float32Array(absent === 'mask' ? tokens * inputs : 0).fill(MASK_VALUE)),
  );
  const [own, perWindow] = [tokens * 4 * width, tableRows(model.shape) * 4 * width];
  return (embedded) => {
    const middle = withProjections(model, embedded);
    const table = new Float32Array((middle.length / own) * perWindow);
    for (let window = 0; window < middle.length / own; window++) {
      table.set(first, window * perWindow);
      table.set(middle.subarray(window * own, (window + 1) * own), window * perWindow + first.length);
      table.set(last, window * perWindow + first.length + own);
    }
    return table;
  };
}

/** For each design, how many rows of the token table it uses and then those rows, padded to `tableRows + 1` numbers. */
export function rowLists(tokenLists: readonly (readonly number[])[], shape: ModelShape): Uint32Array<ArrayBuffer> {
  const stride = tableRows(shape) + 1;
  const lists = new Uint32Array(tokenLists.length * stride);
  tokenLists.forEach((list, design) => {
    const rows = [
      0,
      ...list.map((token) => 1 + token),
      ...maskedTokens(shape, list).map((token) => 1 + shape.tokens + token),
    ];
    lists.set([rows.length, ...rows], design * stride);
  });
  return lists;
}
