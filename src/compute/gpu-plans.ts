// How each kind of work goes on a GPU. A tryout runs twice, as the first turn also compiles the code.

import type { TrainingJob } from '../model/episodes.ts';
import { modelsInStack } from '../model/stacked/size.ts';
import type { DesignTable } from '../scalp/design-table.ts';
import { largestDifference, queriesOf, type SweepJob } from '../sweep/job.ts';
import type { GpuPlan } from './pool.ts';
import { timed } from './timing.ts';
import type { Compute, EngineName, TimedTraining } from './worker.ts';

const TRYOUT_EPISODES = 3;
/** Rounding grows with every step of training, so this is wider than the tolerance for logits. */
const LOSS_TOLERANCE = 0.02;
/** What a call costs the thread that feeds the GPU hardly depends on its designs. */
const BATCHES_A_CALL = 4;
/** One call is computed while the one before it is read and the one after it is queued. */
const CALLS_IN_FLIGHT = 3;

/** `jobs` are those that may train together. */
export function trainingPlan(jobs: readonly TrainingJob[]): GpuPlan {
  const [{ settings, windows }] = jobs;
  const together = Math.min(jobs.length, modelsInStack(settings, windows));
  // The engines draw their dropout masks differently.
  const brief = { ...settings, episodes: TRYOUT_EPISODES, earlyStopping: null, dropout: 0 };
  const briefJobs = jobs.slice(0, together).map((job) => ({ ...job, settings: brief }));
  const train = async (worker: Compute, engine: EngineName): Promise<TimedTraining> =>
    engine === 'wasm' ? worker.train(briefJobs[0], () => {}) : (await worker.trainOnGpu(briefJobs, () => {}))[0];
  let expected: Float32Array | undefined;
  return {
    kind: ['training', settings.encoder.layers, settings.shots, windows.tokens, windows.inputs, together].join(' '),
    together,
    inFlight: 1,
    async tryout(worker, engine) {
      const losses = Float32Array.from((await train(worker, engine)).losses);
      const difference = largestDifference(losses, (expected ??= losses));
      if (!(difference <= LOSS_TOLERANCE))
        throw new Error(`The GPU's losses differ from WebAssembly's by ${difference}.`);
      return (await train(worker, engine)).episodeMilliseconds;
    },
  };
}

/** The results were checked when the worker loaded the sweep. */
export function scoringPlan(job: SweepJob, typicalBatch: DesignTable): GpuPlan {
  const { layers, tokens } = job.passes[0].model.shape;
  const sizes = [queriesOf(job).length, typicalBatch.count].map((size) => Math.round(Math.log2(size)));
  return {
    kind: ['scoring', layers, tokens, ...sizes].join(' '),
    together: BATCHES_A_CALL,
    inFlight: CALLS_IN_FLIGHT,
    async tryout(worker, engine) {
      await worker.score([typicalBatch]);
      const batches = Array<DesignTable>(engine === 'webgpu' ? BATCHES_A_CALL : 1).fill(typicalBatch);
      const { milliseconds } = await timed(() => worker.score(batches));
      return milliseconds / batches.length;
    },
  };
}
