import { gaussian, type Random } from '../stats/random.ts';

export interface EncoderSizes {
  /** Units of the ReLU layer that a token's features pass before their embedding. With 0 the embedding is linear. */
  tokenHidden: number;
  width: number;
  /** With 0 it is the pair model, which has only a linear embedding; see pair-model.ts. */
  layers: number;
  heads: number;
  feedForward: number;
  outputs: number;
  /** That of the feed-forward blocks. */
  activation: 'relu' | 'gelu';
  /** Whether the tokens of channels outside a design are left out, or kept with a constant input. */
  absent: 'omit' | 'mask';
  /** Whether a token's features also reach its embedding directly, beside the ReLU layer. */
  linearPath?: boolean;
  /** Whether the model treats all channels alike. Otherwise each token has a learned position. */
  positionFree?: boolean;
}

export interface ModelShape extends EncoderSizes {
  /** How many tokens the full montage has, and how many features each. */
  tokens: number;
  inputs: number;
  /** If set, `input.mean` is `[centres, tokens, inputs]`: each token of each of so many cohorts has its own. */
  centres?: number;
}

/** A trained encoder as plain numbers, so that it can be stored, sent to workers and run without TensorFlow.js. */
export interface Model {
  shape: ModelShape;
  /** Row-major arrays with the names and shapes of `weightShapes`. */
  weights: Record<string, Float32Array>;
}

export const isPairModel = ({ layers }: Pick<EncoderSizes, 'layers'>): boolean => layers === 0;

export const NORM_EPSILON = 1e-5;

/**
 * A scored logit is divided by this plus the squared distance between the prototypes. That puts the prototypes near -1
 * and 1 in every fold, so that the folds can be pooled; the floor keeps a model that found nothing from shouting.
 */
export const GAP_FLOOR = 0.1;

/** These are measured on the training windows, not learned: an input becomes `(x - mean) * scale`. */
export const SCALING_WEIGHTS = ['input.mean', 'input.scale'];

/**
 * Every array of a model, in the order in which it is stored. Layer normalisation has no gain or bias of its own, as
 * the dense layer after each one can express both.
 */
export function weightShapes({
  tokens,
  inputs,
  tokenHidden,
  width,
  layers,
  feedForward,
  outputs,
  linearPath,
  positionFree,
  centres,
}: ModelShape): [string, number[]][] {
  const dense = (name: string, from: number, to: number): [string, number[]][] => [
    [`${name}.kernel`, [from, to]],
    [`${name}.bias`, [to]],
  ];
  const scaling: [string, number[]][] = [
    ['input.mean', centres ? [centres, tokens, inputs] : [inputs]],
    ['input.scale', [inputs]],
  ];
  if (isPairModel({ layers })) return [...scaling, ['embed.kernel', [inputs, width]]];
  return [
    ...scaling,
    ...(tokenHidden ? dense('token', inputs, tokenHidden) : []),
    ...dense('embed', tokenHidden || inputs, width),
    ...(linearPath ? dense('linear', inputs, width) : []),
    ...(positionFree ? [] : [['position', [tokens, width]] as [string, number[]]]),
    ['classToken', [1, width]],
    ...Array.from({ length: layers }, (_, layer) => [
      ...['query', 'key', 'value', 'merge'].flatMap((part) => dense(`${layer}.${part}`, width, width)),
      ...dense(`${layer}.expand`, width, feedForward),
      ...dense(`${layer}.contract`, feedForward, width),
    ]).flat(),
    ...dense('output', width, outputs),
  ];
}

export function sizeOf(dimensions: readonly number[]): number {
  return dimensions.reduce((a, b) => a * b, 1);
}

/** Kernels start at `initialSpread` times LeCun's spread. */
export function initialModel(shape: ModelShape, initialSpread: number, random: Random): Model {
  const weights = weightShapes(shape).map(([name, dimensions]) => {
    const values = new Float32Array(sizeOf(dimensions));
    if (name === 'input.scale') return [name, values.fill(1)];
    const spread = name.endsWith('.kernel')
      ? initialSpread / Math.sqrt(dimensions[0])
      : dimensions.length === 2
        ? 0.02
        : 0;
    return [name, values.map(() => spread * gaussian(random))];
  });
  return { shape, weights: Object.fromEntries(weights) };
}

/** All weights end to end, in the order of `weightShapes`. */
export function flattenWeights({ shape, weights }: Model): Float32Array {
  const flat = new Float32Array(countWeights(shape));
  let offset = 0;
  for (const [name] of weightShapes(shape))
    flat.set(weights[name], (offset += weights[name].length) - weights[name].length);
  return flat;
}

export function unflattenWeights(shape: ModelShape, flat: Float32Array): Model {
  let offset = 0;
  const weights = weightShapes(shape).map(([name, dimensions]) => [
    name,
    flat.slice(offset, (offset += sizeOf(dimensions))),
  ]);
  return { shape, weights: Object.fromEntries(weights) };
}

export function countWeights(shape: ModelShape): number {
  return weightShapes(shape).reduce((sum, [, dimensions]) => sum + sizeOf(dimensions), 0);
}
