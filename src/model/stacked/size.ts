import type { TrainingSettings } from '../presets.ts';

/** A backward pass holds some dozens of tensors, of which none should be larger than this. */
const TENSOR_BYTES = 32 * 2 ** 20;
const MOST_MODELS = 8;

/** How many models can train as one batch on a GPU. Attention among all tokens leaves room for few. */
export function modelsInStack(
  { encoder, shots }: TrainingSettings,
  { tokens, inputs }: { tokens: number; inputs: number },
): number {
  const perToken = Math.max(
    inputs,
    encoder.tokenHidden,
    encoder.layers > 1 ? encoder.heads * tokens : 0,
    encoder.width,
  );
  const bytes = 4 * shots * tokens * perToken * Float32Array.BYTES_PER_ELEMENT;
  return Math.max(1, Math.min(MOST_MODELS, Math.floor(TENSOR_BYTES / bytes)));
}
