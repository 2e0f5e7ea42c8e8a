import { activeBackend, startWasmBackend, startWebGpuBackend } from '../model/backend.ts';
import type { TrainingJob } from '../model/episodes.ts';
import { metaTrain, type TrainingResult } from '../model/meta-train.ts';
import { designAt, type DesignTable } from '../scalp/design-table.ts';
import type { Design } from '../scalp/designs.ts';
import type { Montage } from '../scalp/montages.ts';
import type { WindowSet } from '../signal/window-set.ts';
import type { FullScoreColumns } from '../stats/score-columns.ts';
import { type Engine, largestDifference, LOGIT_TOLERANCE, type SweepJob } from '../sweep/job.ts';
import { type Summariser, summariser } from '../sweep/summarise.ts';
import { wasmEngine } from '../sweep/wasm/engine.ts';
import { type Gpu, openGpu } from '../sweep/webgpu/device.ts';
import { webGpuEngine } from '../sweep/webgpu/engine.ts';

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

/** What one worker can do. Every argument and result survives structured cloning, but for the callback. */
export interface Compute {
  /** Also returns the backend on which TensorFlow.js really ran, and the mean time between two episodes. */
  train(
    job: TrainingJob,
    engine: EngineName,
    onLosses: (losses: number[]) => unknown,
  ): Promise<TrainingResult & { engine: EngineName; episodeMilliseconds: number }>;
  /** Readies the kernel for `score`. On WebGPU it first checks the probes against WebAssembly, and returns the gap. */
  loadSweep(job: SweepJob, engine: EngineName, probes: readonly Design[]): Promise<number | null>;
  score(designs: DesignTable): Promise<FullScoreColumns>;
  /** Keeps the data for `perform`. */
  share(data: SharedData): Promise<void>;
  perform(routine: string, step: unknown): Promise<unknown>;
}

/** A message for every episode would take a tenth of the training's time. */
const REPORT_MILLISECONDS = 150;

export function createCompute(routines: readonly Routine[]): Compute {
  let gpu: Promise<Gpu> | null = null;
  let sweep: { engine: Engine; summary: Summariser } | null = null;
  let shared: SharedData;

  return {
    share: async (data) => void (shared = data),
    perform: async (name, step) => routines.find((own) => own.name === name)!.perform(shared, step as never),

    async train(job, engine, report) {
      let firstEnd: number | undefined;
      let reported = -Infinity;
      const unreported: number[] = [];
      const onEpisode = (loss: number): unknown => {
        firstEnd ??= performance.now();
        unreported.push(loss);
        if (performance.now() - reported < REPORT_MILLISECONDS) return;
        reported = performance.now();
        return report(unreported.splice(0));
      };
      let result: TrainingResult;
      if (engine === 'webgpu') {
        const { device, info, guard } = await (gpu ??= openGpu());
        await startWebGpuBackend(device, info);
        // Guarding each episode stops a loop that would otherwise run on beside its replacement after a failure.
        result = await guard(metaTrain(job, (loss) => guard(Promise.resolve(onEpisode(loss)))));
      } else {
        await startWasmBackend();
        result = await metaTrain(job, (loss) => void onEpisode(loss));
      }
      const episodeMilliseconds = (performance.now() - firstEnd!) / Math.max(1, result.losses.length - 1);
      return { ...result, engine: activeBackend() as EngineName, episodeMilliseconds };
    },

    async loadSweep(job, engine, probes) {
      sweep?.engine.dispose();
      sweep = { engine: await wasmEngine(job), summary: summariser(job) };
      if (engine === 'wasm') return null;
      const expected = await sweep.engine.logits(probes);
      sweep.engine = await webGpuEngine(job, await (gpu ??= openGpu()));
      const difference = largestDifference(await sweep.engine.logits(probes), expected);
      if (!(difference <= LOGIT_TOLERANCE))
        throw new Error(`The GPU's results differ from WebAssembly's by ${difference}.`);
      return difference;
    },

    async score(table) {
      const designs = Array.from({ length: table.count }, (_, row) => designAt(table, row));
      return sweep!.summary.summarise(await sweep!.engine.logits(designs), designs);
    },
  };
}
