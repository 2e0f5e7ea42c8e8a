import { allTokens, MASK_VALUE, maskedTokens, scaledInputs } from '../model/inputs.ts';
import { type Model, type ModelShape, NORM_EPSILON } from '../model/weights.ts';
import { type DenseWeights, type RowLayer, throughLayers } from '../nn/rows.ts';
import type { WindowSet } from '../signal/window-set.ts';

/** A dense layer as the kernels use it: a query layer has attention's `1 / sqrt(headSize)` multiplied in. */
export function denseWeights({ shape, weights }: Model, name: string): DenseWeights {
  const factor = name.endsWith('.query') ? Math.sqrt(shape.heads / shape.width) : 1;
  const [kernel, bias] = ['kernel', 'bias'].map((part) => weights[`${name}.${part}`].map((value) => value * factor));
  return { kernel, bias };
}

/** Each token as it enters the first layer, its position added: `[chosen, tokens, width]`. */
export function embedTokens(model: Model, windows: WindowSet, chosen: readonly number[]): Float32Array {
  return embedScaled(model, scaledInputs(model, windows, chosen, allTokens(model.shape)));
}

function embedScaled(model: Model, scaled: Float32Array): Float32Array {
  const { inputs, tokenHidden, linearPath } = model.shape;
  const layer = (name: string, reads: RowLayer['reads'], mode: RowLayer['mode']): RowLayer => ({
    kernel: model.weights[`${name}.kernel`],
    bias: model.weights[`${name}.bias`],
    reads,
    mode,
  });
  const embedded = throughLayers(scaled, inputs, [
    ...(tokenHidden ? [layer('token', 'rows', 'relu')] : []),
    layer('embed', tokenHidden ? 'last' : 'rows', 'store'),
    ...(linearPath ? [layer('linear', 'rows', 'add')] : []),
  ]);
  const { position } = model.weights;
  return model.shape.positionFree ? embedded : embedded.map((value, i) => value + position[i % position.length]);
}

/** The class token, each token, and in a model that masks, each token once more with its masked input. */
export function tableRows({ tokens, absent }: ModelShape): number {
  return 1 + tokens * (absent === 'mask' ? 2 : 1);
}

/** Returns a function that follows each row of `[rows, width]` by its query, key and value in the first layer. */
function projector(model: Model): (rows: Float32Array) => Float32Array {
  const { width } = model.shape;
  const parts = ['query', 'key', 'value'].map((part) => denseWeights(model, `0.${part}`));
  // The three are one layer of three times the width, after a part of zeros that leaves room for the row itself.
  const [kernel, bias] = [new Float32Array(4 * width * width), new Float32Array(4 * width)];
  parts.forEach((own, part) => {
    bias.set(own.bias, (1 + part) * width);
    for (let from = 0; from < width; from++)
      kernel.set(own.kernel.subarray(from * width, (from + 1) * width), (4 * from + 1 + part) * width);
  });
  return (rows) => {
    const table = throughLayers(rows, width, [{ kernel, bias, reads: 'rows', mode: 'store' }], NORM_EPSILON);
    for (let at = 0; at < rows.length; at += width) for (let i = 0; i < width; i++) table[4 * at + i] = rows[at + i];
    return table;
  };
}

/**
 * Returns a function from embedded tokens to the work that no design changes, `[windows, tableRows, 4, width]`: each
 * row, then its query, key and value in the first layer.
 */
export function tokenTabler(model: Model): (embedded: Float32Array) => Float32Array {
  const { tokens, inputs, width, absent } = model.shape;
  const withProjections = projector(model);
  const first = withProjections(model.weights.classToken);
  const last = withProjections(
    embedScaled(model, new Float32Array(absent === 'mask' ? tokens * inputs : 0).fill(MASK_VALUE)),
  );
  const [own, perWindow] = [tokens * 4 * width, tableRows(model.shape) * 4 * width];
  return (embedded) => {
    const middle = withProjections(embedded);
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
    // The class token's row is 0, which is there already.
    let at = design * stride + 2;
    for (const token of list) lists[at++] = 1 + token;
    for (const token of maskedTokens(shape, list)) lists[at++] = 1 + shape.tokens + token;
    lists[design * stride] = at - design * stride - 1;
  });
  return lists;
}
