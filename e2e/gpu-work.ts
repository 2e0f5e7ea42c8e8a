// Bundled and run inside the browser by bench-gpu.js: simulated work of the size of the CHB-MIT study.

import { range } from 'd3-array';
import { scoringPlan } from '../src/compute/gpu-plans.ts';
import { createCompute } from '../src/compute/worker.ts';
import { drawStratified, groupWindows } from '../src/model/episodes.ts';
import { designAt, packDesigns, sliceDesigns } from '../src/scalp/design-table.ts';
import { montageNamed } from '../src/scalp/montages.ts';
import { designsOfSize } from '../src/scalp/spaces.ts';
import { windowsOf } from '../src/signal/window-set.ts';
import { seededRandom } from '../src/stats/random.ts';
import { BATCH } from '../src/study/run/score-designs.ts';
import { syntheticWindows, trainingJobs } from '../src/testing/synthetic.ts';

const [SUBJECTS, FOLDS] = [24, 5];
const montage = montageNamed('double-banana-18');
const windows = syntheticWindows(montage, { subjects: SUBJECTS, perSubject: 38, inputs: 26, effect: 1 });
const designs = packDesigns(
  montage.electrodes.length,
  range(2, montage.electrodes.length + 1).flatMap((size) => [...designsOfSize(montage, size)]),
);
const compute = createCompute([]);

export const counts = { dispatches: 0, submits: 0, waits: 0, bytesRead: 0, shaders: 0 };
for (const [type, method, name, amount] of [
  [GPUComputePassEncoder, 'dispatchWorkgroups', 'dispatches'],
  [GPUQueue, 'submit', 'submits'],
  [GPUQueue, 'onSubmittedWorkDone', 'waits'],
  [GPUBuffer, 'mapAsync', 'waits'],
  [GPUBuffer, 'mapAsync', 'bytesRead', (buffer, [, , size]) => size ?? buffer.size],
  [GPUDevice, 'createShaderModule', 'shaders'],
]) {
  const original = type.prototype[method];
  type.prototype[method] = function (...args) {
    counts[name] += amount?.(this, args) ?? 1;
    return original.apply(this, args);
  };
}

export async function train(episodes) {
  await compute.trainOnGpu(trainingJobs(montage, windows, FOLDS, { episodes }), () => {});
  return FOLDS * episodes;
}

let plan;

export async function load(engine) {
  const passes = [];
  for (const [fold, job] of trainingJobs(montage, windows, FOLDS, { episodes: 50 }).entries()) {
    const support = drawStratified(seededRandom(fold), groupWindows(windows, job.subjects), job.settings.scoringShots);
    const { model } = await compute.train(job, () => {});
    passes.push({ model, support, queries: windowsOf(windows, range(fold, SUBJECTS, FOLDS)) });
  }
  const job = { montage, windows, passes };
  await compute.loadSweep(job, engine, [designAt(designs, 0)]);
  plan = scoringPlan(job, sliceDesigns(designs, 0, BATCH));
  if (engine === 'wasm') plan.together = 1;
}

export async function score() {
  const [aucs, queue] = [new Float32Array(designs.count), range(0, designs.count, BATCH)];
  const batchAt = (start) => sliceDesigns(designs, start, Math.min(start + BATCH, designs.count));
  const lane = async () => {
    for (let some; (some = queue.splice(0, plan.together)).length > 0;) {
      const scores = await compute.score(some.map(batchAt));
      some.forEach((start, i) => aucs.set(scores[i].auc, start));
    }
  };
  await Promise.all(range(plan.inFlight).map(lane));
  globalThis.aucs = aucs;
  return designs.count;
}
