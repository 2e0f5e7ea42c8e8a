import * as tf from '@tensorflow/tfjs-core';
import type { WindowSet } from '../signal/window-set.ts';
import type { ByClass } from './episodes.ts';
import { scaledInputs } from './inputs.ts';
import { type encodePlainly, toTensors } from './plain-encoder.ts';
import { GAP_FLOOR, type Model } from './weights.ts';

// Embeddings are `[windows, outputs]`: those of the negative support, the positive support and the queries.

const rows = (embeddings: tf.Tensor, start: number, count: number): tf.Tensor =>
  tf.slice(embeddings, [start, 0], [count, -1]);

const squaredDistance = (a: tf.Tensor, b: tf.Tensor): tf.Tensor => tf.sum(tf.square(tf.sub(a, b)), -1);

function prototypesOf(embeddings: tf.Tensor, negatives: number, positives: number): [tf.Tensor, tf.Tensor] {
  return [tf.mean(rows(embeddings, 0, negatives), 0), tf.mean(rows(embeddings, negatives, positives), 0)];
}

/**
 * The squared distance to the negative class's prototype minus that to the positive one's, for each query (Amirshahi
 * et al. 2024, equation 1).
 */
function prototypeLogits(embeddings: tf.Tensor, negatives: number, positives: number): tf.Tensor {
  const [negative, positive] = prototypesOf(embeddings, negatives, positives);
  const queries = rows(embeddings, negatives + positives, embeddings.shape[0] - negatives - positives);
  return tf.sub(squaredDistance(queries, negative), squaredDistance(queries, positive));
}

/** The same logits in the same order, on a scale that all models share. Only the support sets that scale. */
export function calibratedLogits(embeddings: tf.Tensor, negatives: number, positives: number): tf.Tensor {
  const gap = squaredDistance(...prototypesOf(embeddings, negatives, positives));
  return tf.div(prototypeLogits(embeddings, negatives, positives), tf.add(gap, GAP_FLOOR));
}

export interface Classifier {
  /** The logit of each query window when the model sees only these tokens. */
  logits(windows: WindowSet, support: ByClass, queries: readonly number[], tokens: readonly number[]): Float32Array;
  dispose(): void;
}

export type Encoder = typeof encodePlainly;

/** Runs a trained model in TensorFlow.js. */
export function classifier(model: Model, encoder: Encoder): Classifier {
  const weights = toTensors(model);
  return {
    logits: (windows, support, queries, tokens) =>
      tf.tidy(() => {
        const inputs = scaledInputs(model, windows, [...support.flat(), ...queries], tokens);
        const embeddings = encoder(model.shape, weights, inputs, tokens);
        return calibratedLogits(embeddings, support[0].length, support[1].length).dataSync() as Float32Array;
      }),
    dispose: () => tf.dispose(weights),
  };
}
