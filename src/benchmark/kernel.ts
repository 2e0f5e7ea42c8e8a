import { median } from 'd3-array';
import { timed } from '../compute/timing.ts';
import { drawStratified, groupWindows } from '../model/episodes.ts';
import { encodeTuned } from '../model/tuned-encoder.ts';
import { subjectsNamed } from '../signal/window-set.ts';
import { seededRandom } from '../stats/random.ts';
import type { StudyJob } from '../study/run/job.ts';
import { passesFor } from '../study/run/passes.ts';
import type { Study } from '../study/study.ts';
import { type Engine, largestDifference, type SweepJob } from '../sweep/job.ts';
import { plainEngine } from '../sweep/plain.ts';
import { wasmEngine } from '../sweep/wasm/engine.ts';
import { denseMultiplyAdds, peakMeter } from '../sweep/wasm/peak.ts';
import { sampleOf } from './workload.ts';

export interface KernelBenchmark {
  /** The WebAssembly kernel over a plain per-design TensorFlow.js loop on its WASM backend, one thread each. */
  sweepSpeedup: number;
  /** The same against a loop that is tuned for that backend. */
  speedupOverTunedLoop: number;
  plainMicrosecondsPerWindow: number;
  tunedMicrosecondsPerWindow: number;
  wasmMicrosecondsPerWindow: number;
  /** The work that the kernel does once, whatever the number of designs. It is not in the time a window. */
  wasmSetupMilliseconds: number;
  /** One thread's measured peak in WebAssembly SIMD, and the share of it that the kernel's dense layers reach. */
  peakMultiplyAddsPerSecond: number;
  shareOfSimdPeak: number;
  largestLogitDifference: number;
  designs: number;
  windows: number;
}

const ROUNDS = 5;

const DESIGNS = 128;
/** One turn of the kernel is too short for a browser's clock. */
const KERNEL_TURNS = 20;

/** The study's own pass, with support as windows, which the plain loop needs. */
function sweepOf(job: StudyJob, { models }: Study): SweepJob {
  const { montage, windows, provenance } = job;
  const groups = groupWindows(windows, subjectsNamed(windows, provenance.protocol.folds[0].train));
  const support = drawStratified(seededRandom(1, 'benchmark'), groups, provenance.training.scoringShots);
  return { montage, windows, passes: [{ ...passesFor(job, models, 'test')[0], support }] };
}

/** The engines take turns, so that a busy machine slows all alike. */
export async function benchmarkKernel(job: StudyJob, study: Study): Promise<KernelBenchmark> {
  const sweep = sweepOf(job, study);
  const designs = sampleOf(study.designs, DESIGNS);
  const [{ model, support, queries }] = sweep.passes;
  const windows = [support, queries].flat(2).length;
  const [plain, tuned, peak] = [await plainEngine(sweep), await plainEngine(sweep, encodeTuned), await peakMeter()];
  const { result: wasm, milliseconds: wasmSetupMilliseconds } = await timed(() => wasmEngine(sweep));
  // This first turn also lets the runtime optimise them.
  const largestLogitDifference = largestDifference(await plain.logits(designs), await wasm.logits(designs));
  const microseconds = async (engine: Engine, turns = 1): Promise<number> => {
    const { milliseconds } = await timed(async () => {
      for (let turn = 0; turn < turns; turn++) await engine.logits(designs);
    });
    return (1000 * milliseconds) / (turns * designs.length * windows);
  };
  const rounds: Record<'plain' | 'tuned' | 'wasm' | 'peak', number>[] = [];
  while (rounds.length < ROUNDS) {
    rounds.push({
      plain: await microseconds(plain),
      tuned: await microseconds(tuned),
      wasm: await microseconds(wasm, KERNEL_TURNS),
      peak: peak(),
    });
  }
  for (const engine of [plain, tuned]) engine.dispose();
  const typical = (name: keyof (typeof rounds)[number]): number => median(rounds, (round) => round[name])!;
  return {
    sweepSpeedup: typical('plain') / typical('wasm'),
    speedupOverTunedLoop: typical('tuned') / typical('wasm'),
    plainMicrosecondsPerWindow: typical('plain'),
    tunedMicrosecondsPerWindow: typical('tuned'),
    wasmMicrosecondsPerWindow: typical('wasm'),
    wasmSetupMilliseconds,
    peakMultiplyAddsPerSecond: typical('peak'),
    shareOfSimdPeak: (1e6 * denseMultiplyAdds(model.shape)) / typical('wasm') / typical('peak'),
    largestLogitDifference,
    designs: designs.length,
    windows,
  };
}
