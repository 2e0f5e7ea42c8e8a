import { LANES, VECTOR_BYTES } from '../nn/instantiate.ts';
import type { Dropout } from '../nn/noise.ts';
import { type ForwardPass, type Matrix, placeOf, rowOfGroups, Tape } from '../nn/tape.ts';
import { MASK_VALUE, maskedTokens } from './inputs.ts';
import { type ModelShape, NORM_EPSILON, sizeOf, weightShapes } from './weights.ts';

/** Embeddings are `[windows, outputs]`. The weights and their gradient are in the order of `flattenWeights`. */
export type SimdEncoder = (
  weights: Float32Array,
  inputs: Float32Array,
  tokens: readonly number[],
  dropout?: Dropout,
) => { embeddings: Float32Array; backward: ForwardPass['backward'] };

function withMaskedToken(inputs: Float32Array, windows: number, perToken: number): Float32Array {
  const own = inputs.length / windows;
  const result = new Float32Array(windows * (own + perToken)).fill(MASK_VALUE);
  for (let window = 0; window < windows; window++)
    result.set(inputs.subarray(window * own, (window + 1) * own), window * (own + perToken));
  return result;
}

/**
 * The encoder of plain-encoder.ts with its gradient. On a CPU it trains several times as fast as TensorFlow.js.
 */
export async function simdEncoder(shape: ModelShape): Promise<SimdEncoder> {
  if (shape.width % 8 !== 0 || shape.width !== 4 * shape.heads)
    throw new Error('The training kernel needs a width in eights, and heads of four.');
  const tape = await Tape.open();
  const { width, outputs } = shape;
  const shapes = weightShapes(shape);
  const sizes = shapes.map(([, dimensions]) => sizeOf(dimensions));
  const normalise = (x: Matrix): Matrix => tape.normalise(x, NORM_EPSILON);

  return (weights, inputs, tokens, dropout) => {
    const named = Object.fromEntries(tape.start({ weights, sizes }).map((part, index) => [shapes[index][0], part]));
    const dense = (name: string, x: Matrix, isInput = false): Matrix =>
      tape.dense(x, named[`${name}.kernel`], named[`${name}.bias`], isInput);
    const maskFor = (x: Matrix): Float32Array | undefined => dropout?.(x.rows * x.columns * LANES);
    const residual = (x: Matrix, branch: Matrix): Matrix =>
      tape.add(tape.add(tape.zeros(x.rows, width), x), branch, maskFor(branch));

    // All masked tokens have the same input, so it is embedded once, as one more token.
    const masked = maskedTokens(shape, tokens);
    const fed = tokens.length + (masked.length > 0 ? 1 : 0);
    const windows = inputs.length / (tokens.length * shape.inputs);
    const groups = Math.ceil(windows / LANES);
    const features = { ...tape.matrix(groups * fed, shape.inputs), stride: shape.inputs * VECTOR_BYTES };
    const plain = masked.length > 0 ? withMaskedToken(inputs, windows, shape.inputs) : inputs;
    tape.toLanes(plain, fed * shape.inputs, features.address);
    const hidden = shape.tokenHidden ? tape.activate(dense('token', features, true), false) : features;
    const embedded = dense('embed', hidden, hidden === features);
    if (shape.linearPath) tape.add(embedded, dense('linear', features, true));

    let x = tape.zeros(groups * (1 + tokens.length + masked.length), width);
    tape.addToAll(rowOfGroups(x, groups, 0), named.classToken);
    [...tokens, ...masked].forEach((token, index) => {
      const row = tape.add(
        rowOfGroups(x, groups, index + 1),
        rowOfGroups(embedded, groups, Math.min(index, tokens.length)),
      );
      if (!shape.positionFree) tape.addToAll(row, named.position, token * width);
    });
    if (dropout) x = tape.add(tape.zeros(x.rows, width), x, maskFor(x));

    for (let layer = 0; layer < shape.layers; layer++) {
      const normed = normalise(x);
      const askers = (rows: Matrix): Matrix => (layer === shape.layers - 1 ? rowOfGroups(rows, groups, 0) : rows);
      const [keys, values] = ['key', 'value'].map((part) => dense(`${layer}.${part}`, normed));
      const mixed = tape.attend(dense(`${layer}.query`, askers(normed)), keys, values, groups, shape.heads);
      x = residual(askers(x), dense(`${layer}.merge`, mixed));
      const expanded = tape.activate(dense(`${layer}.expand`, normalise(x)), shape.activation === 'gelu');
      x = residual(x, dense(`${layer}.contract`, expanded));
    }
    const result = dense('output', normalise(x));

    const values = tape.valuesOf(result);
    const embeddings = new Float32Array(windows * outputs);
    const eachPlace = (visit: (i: number, place: number) => void): void => {
      for (let window = 0, i = 0; window < windows; window++)
        for (let o = 0, place = placeOf(result, window) | 0; o < outputs; o++, place += LANES) visit(i++, place);
    };
    eachPlace((i, place) => (embeddings[i] = values[place]));
    const backward: ForwardPass['backward'] = (gradient) =>
      tape.backward(() => {
        const target = tape.gradientOf(values);
        eachPlace((i, place) => (target[place] = gradient[i]));
      });
    return { embeddings, backward };
  };
}
