import * as tf from '@tensorflow/tfjs-core';
import { beforeAll, expect, test } from 'vitest';
import { montageNamed } from '../../scalp/montages.ts';
import { largestDifference } from '../../sweep/job.ts';
import { syntheticWindows, trainingJobs } from '../../testing/synthetic.ts';
import { startWasmBackend } from '../backend.ts';
import { metaTrain } from '../meta-train.ts';
import { PRESETS } from '../presets.ts';
import { startTraining } from '../training.ts';
import { modelsInStack } from './size.ts';
import { trainStack } from './train.ts';

const montage = montageNamed('double-banana-18');
const windows = syntheticWindows(montage, { effect: 2 });
const train = async (jobs, onLosses) => trainStack(await Promise.all(jobs.map(startTraining)), onLosses);

beforeAll(startWasmBackend);

test('a batch trains each model as it would train alone, is read once in 50 episodes, and leaks no tensor', async () => {
  const jobs = trainingJobs(montage, windows, 3, { episodes: 60, shots: 4 });
  const [tensors, reads] = [tf.memory().numTensors, []];
  const results = await train(jobs, (losses) => reads.push(losses.map(({ length }) => length)));
  expect(tf.memory().numTensors).toBe(tensors);
  expect(reads).toEqual([
    [50, 50, 50],
    [10, 10, 10],
  ]);
  for (const [fold, { model, losses }] of results.entries()) {
    const alone = await metaTrain(jobs[fold]);
    expect(largestDifference(losses, alone.losses)).toBeLessThan(0.01);
    expect(largestDifference(losses, results.at(fold - 1).losses)).toBeGreaterThan(0.1);
    expect(model.weights['input.mean']).toEqual(alone.model.weights['input.mean']);
    expect(largestDifference(model.weights['output.kernel'], alone.model.weights['output.kernel'])).toBeLessThan(0.005);
  }
});

test('each model of a batch stops early by itself', async () => {
  const jobs = trainingJobs(montage, windows, 3, { shots: 4, earlyStopping: { epochEpisodes: 3, patience: 2 } });
  const lengths = (await train(jobs)).map(({ losses }) => losses.length);
  expect(lengths).toEqual(await Promise.all(jobs.map(async (job) => (await metaTrain(job)).losses.length)));
  expect(new Set(lengths).size).toBeGreaterThan(1);
});

test('dropout reaches a batch', async () => {
  const firstLoss = async (dropout) =>
    (await train(trainingJobs(montage, windows, 2, { episodes: 1, dropout })))[1].losses[0];
  expect(Math.abs((await firstLoss(0.5)) - (await firstLoss(0)))).toBeGreaterThan(0.001);
});

test('the default model’s folds fit one batch even on a dense cap, and the paper’s train one by one', () => {
  expect(modelsInStack(PRESETS.compact, { tokens: 128, inputs: 40 })).toBeGreaterThanOrEqual(5);
  expect(modelsInStack(PRESETS.paper, { tokens: 120, inputs: 240 })).toBe(1);
});
