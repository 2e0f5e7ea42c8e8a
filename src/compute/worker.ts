import memoizeOne from 'memoize-one';
import type { TrainingJob } from '../model/episodes.ts';
import { metaTrain } from '../model/meta-train.ts';
import { startTraining, type TrainingResult } from '../model/training.ts';
import { designAt, type DesignTable } from '../scalp/design-table.ts';
import type { Design } from '../scalp/designs.ts';
import type { Montage } from '../scalp/montages.ts';
import { extractFrom, type Extractor } from '../signal/extract.ts';
import { featurizer } from '../signal/feature-sets/sets.ts';
import type { FeatureSpec } from '../signal/features.ts';
import type { WindowSet } from '../signal/window-set.ts';
import type { FullScoreColumns } from '../stats/score-columns.ts';
import type { SweepJob } from '../sweep/job.ts';
import { gpuScorer, type Scorer, wasmScorer } from '../sweep/scorer.ts';
import { type Gpu, openGpu } from '../sweep/webgpu/device.ts';
import { timed } from './timing.ts';

export type EngineName = 'webgpu' | 'wasm';

/** What a worker is given once, for all the steps that follow. */
export interface SharedData {
  montage: Montage;
  windows: WindowSet;
}

/** Work that a worker does on the shared data, a step at a time. Steps and results survive structured cloning. */
export interface Routine<Step = never, Result = unknown> {
  /** Unique, and part of the keys of stored checkpoints. */
  name: string;
  perform(shared: SharedData, step: Step): Result | Promise<Result>;
}

/** With the mean time that an episode of this model took. */
export type TimedTraining = TrainingResult & { episodeMilliseconds: number };

/** What one worker can do. Every argument and result survives structured cloning, but for the callbacks. */
export interface Compute extends Extractor {
  train(job: TrainingJob, onLosses: (losses: number[]) => unknown): Promise<TimedTraining>;
  /** Trains models of one shape and settings as one batch. */
  trainOnGpu(jobs: readonly TrainingJob[], onLosses: (losses: number[][]) => unknown): Promise<TimedTraining[]>;
  /** Readies the kernel for `score`. On WebGPU it first checks the probes against WebAssembly, and returns the gap. */
  loadSweep(job: SweepJob, engine: EngineName, probes: readonly Design[]): Promise<number | null>;
  /** On WebGPU, the batches of a call share their dispatches, and calls may overlap. */
  score(batches: readonly DesignTable[]): Promise<FullScoreColumns[]>;
  /** Keeps the data for `perform`. */
  share(data: SharedData): Promise<void>;
  perform(routine: string, step: unknown): Promise<unknown>;
}

/** A message for every episode would take a tenth of the training's time. */
const REPORT_MILLISECONDS = 150;

export function createCompute(routines: readonly Routine[]): Compute {
  let gpu: Promise<Gpu> | null = null;
  let scorer: Scorer | null = null;
  let shared: SharedData;
  const featurizerOf = memoizeOne((json: string) => featurizer(JSON.parse(json) as FeatureSpec));

  return {
    extract: async (spec, ...rest) => extractFrom(featurizerOf(JSON.stringify(spec)), ...rest),
    share: async (data) => void (shared = data),
    perform: async (name, step) => routines.find((own) => own.name === name)!.perform(shared, step as never),

    async train(job, report) {
      let firstEnd: number | undefined;
      let reported = -Infinity;
      const unreported: number[] = [];
      const result = await metaTrain(job, (loss) => {
        firstEnd ??= performance.now();
        unreported.push(loss);
        if (performance.now() - reported < REPORT_MILLISECONDS) return;
        reported = performance.now();
        void report(unreported.splice(0));
      });
      return {
        ...result,
        episodeMilliseconds: (performance.now() - firstEnd!) / Math.max(1, result.losses.length - 1),
      };
    },

    async trainOnGpu(jobs, report) {
      const { device, info, guard } = await (gpu ??= openGpu());
      // Nothing else in a worker needs TensorFlow.js.
      const [{ startWebGpuBackend }, { trainStack }] = await Promise.all([
        import('../model/backend.ts'),
        import('../model/stacked/train.ts'),
      ]);
      await startWebGpuBackend(device, info);
      const trainings = await Promise.all(jobs.map(startTraining));
      // Guarding each report stops a loop that would otherwise run on beside its replacement after a failure.
      const { result, milliseconds } = await timed(() =>
        guard(trainStack(trainings, (losses) => guard(Promise.resolve(void report(losses))))),
      );
      return result.map((own) => ({ ...own, episodeMilliseconds: milliseconds / jobs.length / own.losses.length }));
    },

    async loadSweep(job, engine, probes) {
      scorer?.dispose();
      // The old tables may be collected while the new ones are made.
      scorer = null;
      scorer = await (engine === 'wasm' ? wasmScorer(job) : gpuScorer(job, await (gpu ??= openGpu()), probes));
      return scorer.logitDifference;
    },

    score: (batches) =>
      scorer!.score(batches.map((table) => Array.from({ length: table.count }, (_, row) => designAt(table, row)))),
  };
}
