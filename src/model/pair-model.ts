// The model for designs that measure their own differences. Each pair of electrodes is a token, one linear layer embeds
// them all, and the class prototypes are compared under the covariance of the design's tokens. That covariance is how
// electrodes work together: a pair that says nothing of the class can still cancel the noise of one that does.

import { range, transpose } from 'd3-array';
import { cholesky, triaLowSolve, triaUpSolve } from 'jstat-esm';
import { adam } from '../nn/adam.ts';
import { windowsOf } from '../signal/window-set.ts';
import type { TrainingJob } from './episodes.ts';
import { LEVELS_PER_DEVIATION } from './levels.ts';
import { crossEntropy, type Loss } from './losses.ts';
import { noteLoss, rateAt, startTraining, type Training, type TrainingResult } from './training.ts';
import type { Model } from './weights.ts';

/** The episodes on which the embedding's spread is measured, so that it fills a byte. */
const SCALING_EPISODES = 32;

/** What is added to a covariance's diagonal, as a share of that diagonal's mean. More columns and fewer windows need more. */
export const ridgeShare = (columns: number, windows: number): number => (4 * columns) / windows;

/** Keeps the covariance of flat signals invertible. */
export const LEAST_RIDGE = 1e-3;

const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number => {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
};

/** Returns a function that divides a vector by the covariance with its ridge. Only the lower triangle is read. */
export function ridgeSolver(covariance: readonly number[][], share: number): (vector: number[]) => number[] {
  const ridge = LEAST_RIDGE + (share * covariance.reduce((total, row, i) => total + row[i], 0)) / covariance.length;
  const whole = covariance.map((_, i) =>
    covariance.map((_, j) => covariance[Math.max(i, j)][Math.min(i, j)] + (i === j ? ridge : 0)),
  );
  const lower = cholesky(whole);
  const upper = transpose<number>(lower);
  return (vector) => triaUpSolve(upper, triaLowSolve(lower, vector));
}

/**
 * The cross-entropy of the queries under the support's linear discriminant, with its gradient through the solution
 * (Bertinetto et al. 2019). `embeddings` are `[windows, columns]`, in the order of `prototypeLoss`.
 */
export function discriminantLoss(embeddings: Float32Array, shots: number, distinctWindows = 2 * shots): Loss {
  const columns = embeddings.length / (4 * shots);
  const rows = range(4 * shots).map((window) => embeddings.slice(window * columns, (window + 1) * columns));
  const support = rows.slice(0, 2 * shots);
  const queries = rows.slice(2 * shots);
  const means = [0, 1].map(() => new Float64Array(columns));
  support.forEach((row, window) => {
    for (let i = 0; i < columns; i++) means[+(window >= shots)][i] += row[i] / shots;
  });
  const covariance = range(columns).map((i) => Array<number>(i + 1).fill(0));
  support.forEach((row, window) => {
    for (let i = 0; i < columns; i++) {
      row[i] -= means[+(window >= shots)][i];
      const own = covariance[i];
      const share = row[i] / support.length;
      for (let j = 0; j <= i; j++) own[j] += share * row[j];
    }
  });
  for (const row of queries) for (let i = 0; i < columns; i++) row[i] -= (means[0][i] + means[1][i]) / 2;
  const share = ridgeShare(columns, distinctWindows);
  const solve = ridgeSolver(covariance, share);
  const weights = solve(range(columns).map((i) => means[1][i] - means[0][i]));
  const { loss, accuracy, slopes } = crossEntropy(
    queries.map((row) => dot(row, weights)),
    shots,
  );

  const gradient = new Float32Array(embeddings.length);
  const byWeight = Array<number>(columns).fill(0);
  let totalSlope = 0;
  queries.forEach((row, query) => {
    totalSlope += slopes[query];
    for (let i = 0; i < columns; i++) {
      byWeight[i] += slopes[query] * row[i];
      gradient[(2 * shots + query) * columns + i] = slopes[query] * weights[i];
    }
  });
  const byGap = solve(byWeight);
  const byRidge = (2 * share * dot(byGap, weights)) / columns;
  support.forEach((row, window) => {
    const alongGap = (window < shots ? -2 : 2) - dot(row, weights);
    const alongWeights = -totalSlope - dot(row, byGap);
    for (let i = 0; i < columns; i++)
      gradient[window * columns + i] =
        (alongGap * byGap[i] + alongWeights * weights[i] - byRidge * row[i]) / support.length;
  });
  return { loss, accuracy, gradient };
}

/** `[rows, inputs]` by `[inputs, width]`. */
function embed(rows: Float32Array, kernel: Float32Array, width: number): Float32Array {
  const inputs = kernel.length / width;
  const embedded = new Float32Array((rows.length / inputs) * width);
  for (let from = 0, to = 0; from < rows.length; from += inputs) {
    for (let column = 0; column < width; column++) {
      let total = 0;
      for (let i = 0; i < inputs; i++) total += rows[from + i] * kernel[i * width + column];
      embedded[to++] = total;
    }
  }
  return embedded;
}

type OnEpisode = (loss: number, modelSoFar: () => Model) => unknown;

export async function trainPairModel(job: TrainingJob, onEpisode?: OnEpisode): Promise<TrainingResult> {
  return trainEmbedding(await startTraining(job), windowsOf(job.windows, job.subjects).length, onEpisode);
}

/** Meta-trains the embedding. It starts from the inputs' mean, tilt and so on, so the seed decides only the episodes. */
export async function trainEmbedding(
  { settings, start, nextEpisode }: Pick<Training, 'settings' | 'start' | 'nextEpisode'>,
  trainingWindows: number,
  onEpisode?: OnEpisode,
): Promise<TrainingResult> {
  const { inputs, width } = start.shape;
  const kernel = start.weights['embed.kernel'].map(
    (_, at) => Math.cos((Math.PI * (at % width) * (Math.floor(at / width) + 0.5)) / inputs) / Math.sqrt(inputs),
  );
  const modelWith = (own: Float32Array): Model => ({ ...start, weights: { ...start.weights, 'embed.kernel': own } });
  const step = adam(kernel);
  const distinctWindows = Math.min(2 * settings.shots, trainingWindows / 2);
  const losses: number[] = [];
  for (let episode = 0; episode < settings.episodes; episode++) {
    const rows = nextEpisode().inputs;
    const { loss, gradient } = discriminantLoss(embed(rows, kernel, width), settings.shots, distinctWindows);
    noteLoss(losses, loss);
    const byKernel = new Float32Array(kernel.length);
    for (let from = 0, at = 0; from < rows.length; from += inputs) {
      for (let column = 0; column < width; column++, at++)
        for (let i = 0; i < inputs; i++) byKernel[i * width + column] += rows[from + i] * gradient[at];
    }
    step(byKernel, rateAt(settings, episode));
    await onEpisode?.(loss, () => modelWith(kernel));
  }
  let variance = 0;
  for (let episode = 0; episode < SCALING_EPISODES; episode++) {
    const embedded = embed(nextEpisode().inputs, kernel, width);
    variance += dot(embedded, embedded) / embedded.length / SCALING_EPISODES;
  }
  return { model: modelWith(kernel.map((value) => (value * LEVELS_PER_DEVIATION) / Math.sqrt(variance || 1))), losses };
}
