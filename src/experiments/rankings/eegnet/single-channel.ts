import { range } from 'd3-array';
import { adam } from '../../../nn/adam.ts';
import { sigmoid } from '../../../nn/tape.ts';
import { resample } from '../../../signal/resample.ts';
import { scoresOfWindows, type SecondReader } from '../../../signal/seconds.ts';
import type { WindowSet } from '../../../signal/window-set.ts';
import { seededRandom, shuffled } from '../../../stats/random.ts';
import { BATCH, createNetwork, RATE_HZ } from './network.ts';

/** Ten times Keras's default for Adam, with which one epoch barely finds a simulated focus. */
const LEARNING_RATE = 1e-2;
/** In a small cohort the training seconds overlap, by up to three quarters, to make an epoch of about this many. */
const EPOCH_SECONDS = 6400;
const MAX_OVERLAP = 4;

export const RAW_READER: SecondReader = {
  inputs: RATE_HZ,
  read: ({ samplesUv, rateHz }, into) => into.set(resample(samplesUv, rateHz, RATE_HZ).subarray(0, into.length)),
};

export interface EegnetJob {
  channel: number;
  /** Indices of windows. */
  train: number[];
  scored: number[];
  seed: number;
}

interface Second {
  /** An index into the set's features. */
  start: number;
  label: number;
}

function secondsOf(raw: WindowSet, windows: readonly number[], channel: number, overlap: number): Second[] {
  const { tokens, tokensPerChannel, labels } = raw;
  const offsets = range(0, (tokensPerChannel - 1) * RATE_HZ + 1, Math.round(RATE_HZ / overlap));
  return windows.flatMap((window) => {
    const first = (window * tokens + channel * tokensPerChannel) * RATE_HZ;
    return offsets.map((offset) => ({ start: first + offset, label: labels[window] }));
  });
}

/** The last batch is filled up from the first. */
function batchesOf(seconds: readonly Second[]): Second[][] {
  return range(0, seconds.length, BATCH).map((first) => range(BATCH).map((i) => seconds[(first + i) % seconds.length]));
}

/** Each second loses its mean, as amplifiers can have large offsets. */
function inputOf({ features }: WindowSet, batch: readonly Second[]): Float32Array {
  const input = new Float32Array(RATE_HZ * BATCH);
  batch.forEach(({ start }, place) => {
    let mean = 0;
    for (let step = 0; step < RATE_HZ; step++) mean += features[start + step] / RATE_HZ;
    for (let step = 0; step < RATE_HZ; step++) input[step * BATCH + place] = features[start + step] - mean;
  });
  return input;
}

/**
 * Trains for one epoch on one channel (Maher et al., section 4.2), and gives each scored window's mean logit. All
 * channels start from the same weights and see the same batches, so that only their signals set them apart.
 */
export async function singleChannelScores(
  raw: WindowSet,
  { channel, train, scored, seed }: EegnetJob,
): Promise<Float32Array> {
  const random = seededRandom(seed, 'eegnet');
  const { weights, forward } = await createNetwork(random);
  const overlap = Math.min(MAX_OVERLAP, Math.ceil(EPOCH_SECONDS / (train.length * raw.tokensPerChannel)));
  const step = adam(weights);
  for (const batch of batchesOf(shuffled(random, secondsOf(raw, train, channel, overlap)))) {
    const { output, backward } = forward(inputOf(raw, batch), random);
    step(backward(output.map((logit, i) => (sigmoid(logit) - batch[i].label) / BATCH)), LEARNING_RATE);
  }
  const unseen = secondsOf(raw, scored, channel, 1);
  const logits = batchesOf(unseen).flatMap((batch) => [...forward(inputOf(raw, batch)).output]);
  return scoresOfWindows(raw, Float32Array.from(logits.slice(0, unseen.length)));
}
