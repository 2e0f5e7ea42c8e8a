import { LANES } from '../nn/instantiate.ts';
import { type Matrix, rowOfGroups, Tape } from '../nn/tape.ts';
import { type Dropout, MASK_VALUE, maskedTokens } from './inputs.ts';
import { type ModelShape, sizeOf, weightShapes } from './weights.ts';

export interface Encoding {
  /** `[windows, outputs]`. */
  embeddings: Float32Array;
  /** From the embeddings' gradient to the weights', in the order of `flattenWeights`. Valid until the next encoding. */
  backward(gradient: Float32Array): Float32Array;
}

export type SimdEncoder = (
  weights: Float32Array,
  inputs: Float32Array,
  tokens: readonly number[],
  dropout?: Dropout,
) => Encoding;

let sharedTape: Promise<Tape> | null = null;

/**
 * The encoder of plain-encoder.ts with its gradient, for the trainings that TensorFlow.js is too slow for on a CPU:
 * thousands of small models, or one with a hundred tokens.
 */
export async function simdEncoder(shape: ModelShape): Promise<SimdEncoder> {
  if (shape.width % 8 !== 0 || shape.width !== 4 * shape.heads)
    throw new Error('The training kernel needs a width in eights, and heads of four.');
  const tape = await (sharedTape ??= Tape.create());
  const { width, outputs } = shape;
  let offset = 0;
  const offsets = new Map(
    weightShapes(shape).map(([name, dimensions]) => [name, (offset += sizeOf(dimensions)) - sizeOf(dimensions)]),
  );

  return (weights, inputs, tokens, dropout) => {
    tape.reset();
    const base = tape.allocate(weights.length);
    tape.floats(base, weights.length).set(weights);
    const addressOf = (name: string): number => base + 4 * offsets.get(name)!;
    const dense = (name: string, x: Matrix, size: number, isInput = false): Matrix =>
      tape.dense(x, addressOf(`${name}.kernel`), addressOf(`${name}.bias`), size, isInput);
    const maskFor = (x: Matrix): Float32Array | undefined => dropout?.(x.rows * x.columns * LANES);
    const residual = (x: Matrix, branch: Matrix): Matrix =>
      tape.add(tape.add(tape.zeros(x.rows, width), x), branch, maskFor(branch));

    // All masked tokens have the same input, so it is embedded once, as one more token.
    const masked = maskedTokens(shape, tokens);
    const constant = masked.length > 0 ? new Float32Array(shape.inputs).fill(MASK_VALUE) : null;
    const fed = tokens.length + (constant ? 1 : 0);
    const windows = inputs.length / (tokens.length * shape.inputs);
    const groups = Math.ceil(windows / LANES);
    const features = tape.zeros(groups * fed, shape.inputs);
    const lanes = tape.floats(features.address, (features.rows * features.stride) / 4);
    for (let window = 0; window < windows; window++) {
      for (let token = 0; token < fed; token++) {
        const source = token < tokens.length ? inputs : constant!;
        const from = token < tokens.length ? (window * tokens.length + token) * shape.inputs : 0;
        const to = (((window >> 2) * fed + token) * features.stride) / 4 + (window & 3);
        for (let i = 0; i < shape.inputs; i++) lanes[to + i * LANES] = source[from + i];
      }
    }
    const hidden = shape.tokenHidden
      ? tape.activate(dense('token', features, shape.tokenHidden, true), false)
      : features;
    const embedded = dense('embed', hidden, width, hidden === features);

    let x = tape.zeros(groups * (1 + tokens.length + masked.length), width);
    tape.addToAll(rowOfGroups(x, groups, 0), addressOf('classToken'));
    [...tokens, ...masked].forEach((token, index) => {
      const row = tape.add(
        rowOfGroups(x, groups, index + 1),
        rowOfGroups(embedded, groups, Math.min(index, tokens.length)),
      );
      tape.addToAll(row, addressOf('position') + 4 * token * width);
    });
    if (dropout) x = tape.add(tape.zeros(x.rows, width), x, maskFor(x));

    for (let layer = 0; layer < shape.layers; layer++) {
      const normed = tape.normalise(x);
      const askers = (rows: Matrix): Matrix => (layer === shape.layers - 1 ? rowOfGroups(rows, groups, 0) : rows);
      const [keys, values] = ['key', 'value'].map((part) => dense(`${layer}.${part}`, normed, width));
      const mixed = tape.attend(dense(`${layer}.query`, askers(normed), width), keys, values, groups, shape.heads);
      x = residual(askers(x), dense(`${layer}.merge`, mixed, width));
      const expanded = tape.activate(
        dense(`${layer}.expand`, tape.normalise(x), shape.feedForward),
        shape.activation === 'gelu',
      );
      x = residual(x, dense(`${layer}.contract`, expanded, width));
    }
    const result = dense('output', tape.normalise(x), outputs);

    const floatCount = (groups * result.stride) / 4;
    const placeOf = (window: number, output: number): number =>
      ((window >> 2) * result.stride) / 4 + output * LANES + (window & 3);
    const values = tape.floats(result.address, floatCount);
    const embeddings = new Float32Array(windows * outputs);
    for (let i = 0; i < embeddings.length; i++) embeddings[i] = values[placeOf((i / outputs) | 0, i % outputs)];
    return {
      embeddings,
      backward(gradient) {
        const target = tape.gradientOf(result.address, floatCount);
        tape.backward(() => {
          for (let i = 0; i < gradient.length; i++) target[placeOf((i / outputs) | 0, i % outputs)] = gradient[i];
        });
        return tape.gradientOf(base, weights.length);
      },
    };
  };
}
