import { hasTokens, type WindowSet } from '../signal/window-set.ts';
import type { Model, ModelShape } from './weights.ts';

/** Every scaled input of a masked token. */
export const MASK_VALUE = -1;

export function allTokens({ tokens }: { tokens: number }): number[] {
  return Array.from({ length: tokens }, (_, token) => token);
}

/** The tokens outside a design that the model keeps, masked. */
export function maskedTokens(shape: ModelShape, tokens: readonly number[]): number[] {
  return shape.absent === 'mask' ? allTokens(shape).filter((token) => !tokens.includes(token)) : [];
}

/** Each feature's mean and inverse spread over the given windows, which must be those of training subjects. */
export function measureScaling(
  windows: WindowSet,
  chosen: readonly number[],
  tokens = allTokens(windows),
): Model['weights'] {
  const { inputs, features } = windows;
  const sum = new Float64Array(inputs);
  const squares = new Float64Array(inputs);
  const recorded = windows.subjectIds.map((_, subject) =>
    tokens.filter((token) => hasTokens(windows, subject, [token])),
  );
  let count = 0;
  for (const window of chosen) {
    for (const token of recorded[windows.subjects[window]]) {
      count++;
      const at = (window * windows.tokens + token) * inputs;
      for (let input = 0; input < inputs; input++) {
        sum[input] += features[at + input];
        squares[input] += features[at + input] ** 2;
      }
    }
  }

  const mean = sum.map((total) => total / count);
  const scale = squares.map((total, input) => 1 / Math.sqrt(Math.max(total / count - mean[input] ** 2, 1e-6)));
  return { 'input.mean': Float32Array.from(mean), 'input.scale': Float32Array.from(scale) };
}

/** The scaled features of some tokens of some windows: `[chosen, tokens, inputs]`. */
export function scaledInputs(
  { weights }: Model,
  windows: WindowSet,
  chosen: readonly number[],
  tokens: readonly number[],
): Float32Array {
  const { inputs, features } = windows;
  const [mean, scale] = [weights['input.mean'], weights['input.scale']];
  const result = new Float32Array(chosen.length * tokens.length * inputs);
  let to = 0;
  for (const window of chosen) {
    for (const token of tokens) {
      const from = (window * windows.tokens + token) * inputs;
      for (let input = 0; input < inputs; input++) result[to++] = (features[from + input] - mean[input]) * scale[input];
    }
  }
  return result;
}
