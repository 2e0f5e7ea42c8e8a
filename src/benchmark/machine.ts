import { mean, range } from 'd3-array';
import type { Pool, TryoutTimes } from '../compute/pool.ts';
import { timed } from '../compute/timing.ts';
import { messageOf } from '../errors/input-error.ts';
import { RETRAIN } from '../experiments/retraining/routines.ts';
import { subjectsNamed } from '../signal/window-set.ts';
import type { StudyJob } from '../study/run/job.ts';
import { runJob } from '../study/run/pipeline.ts';
import type { Study } from '../study/study.ts';
import { adapterName, type GpuKind } from '../sweep/webgpu/device.ts';
import { benchmarkKernel, type KernelBenchmark } from './kernel.ts';
import { benchmarkJob, designsPerSecond, episodeTimes, sampleOf } from './workload.ts';

export interface MachineBenchmark extends KernelBenchmark {
  /** `speedup` is over one worker. */
  workers: { workers: number; designsPerSecond: number; speedup: number }[];
  /** Null where there is no WebGPU. A figure is null where the GPU failed, and `failure` says how. */
  webGpu: {
    adapter: string;
    software: boolean;
    designsPerSecond: number | null;
    episodeMilliseconds: TryoutTimes | null;
    failure: string | null;
  } | null;
  /** One fold on one thread: meta-training and every design's score, against retraining on each design. */
  wholeStudy: {
    designs: number;
    seconds: number;
    retrainedSample: number;
    extrapolatedRetrainingSeconds: number;
    speedup: number;
  };
}

const RETRAINED_SAMPLE = 16;

async function retrainingSeconds(job: StudyJob, study: Study): Promise<number> {
  const { protocol, training: settings, seed } = job.provenance;
  const [subjects, test] = [protocol.folds[0].train, protocol.folds[0].test].map((ids) =>
    subjectsNamed(job.windows, ids),
  );
  const times: number[] = [];
  for (const design of sampleOf(study.designs, RETRAINED_SAMPLE + 1)) {
    const step = { design, subjects, scored: [test], settings, seed, stream: 'benchmark', keepModel: false };
    times.push((await timed(async () => RETRAIN.perform(job, step))).milliseconds / 1000);
  }
  // The first one also compiles the code.
  return mean(times.slice(1))!;
}

/** Measures this machine on simulated recordings, in about half a minute. */
export async function benchmarkMachine(
  pool: Pool,
  gpu: GpuKind,
  onStep: (label: string, done: number, total: number) => void,
): Promise<MachineBenchmark> {
  let done = 0;
  const step = (label: string): void => onStep(label, done++, 4 + pool.size + +(gpu !== 'none'));
  step('Simulating recordings');
  const job = await benchmarkJob();
  step('Running a whole study');
  const { result: study, milliseconds } = await timed(() => runJob(job, pool.first(1, 'wasm')));
  step('Retraining a sample of designs');
  const extrapolatedRetrainingSeconds = study.designs.count * (await retrainingSeconds(job, study));
  step('Timing the kernel and its baselines');
  const kernel = await benchmarkKernel(job, study);

  const rates: number[] = [];
  for (const count of range(1, pool.size + 1)) {
    step('Adding workers');
    rates.push((await designsPerSecond(job, study, pool.first(count, 'wasm')))!);
  }
  let webGpu: MachineBenchmark['webGpu'] = null;
  if (gpu !== 'none') {
    step('Timing WebGPU');
    const own = pool.first(1, 'webgpu');
    const rate = await designsPerSecond(job, study, own);
    let failure = own.fallbackReason;
    const episodeMilliseconds = await episodeTimes(job, own).catch((error) => {
      failure ??= messageOf(error);
      return null;
    });
    webGpu = {
      adapter: await adapterName(),
      software: gpu === 'software',
      designsPerSecond: rate,
      episodeMilliseconds,
      failure,
    };
  }
  return {
    ...kernel,
    workers: rates.map((rate, i) => ({ workers: i + 1, designsPerSecond: rate, speedup: rate / rates[0] })),
    webGpu,
    wholeStudy: {
      designs: study.designs.count,
      seconds: milliseconds / 1000,
      retrainedSample: RETRAINED_SAMPLE,
      extrapolatedRetrainingSeconds,
      speedup: (1000 * extrapolatedRetrainingSeconds) / milliseconds,
    },
  };
}
