import { greatest } from 'd3-array';
import type { ResultTable } from '../study/query/table.ts';
import type { MachineBenchmark } from './machine.ts';

const whole = (value: number): string => Math.round(value).toLocaleString('en');

const gpuLabel = ({ software }: { software: boolean }): string => (software ? 'WebGPU, software adapter' : 'WebGPU');

/** What the page's benchmark comes to: how the GPU does beside all the workers together. */
export function benchmarkVerdict({ workers, webGpu }: MachineBenchmark): string {
  const { workers: count, designsPerSecond: rate } = greatest(workers, ({ designsPerSecond }) => designsPerSecond)!;
  const onProcessor = `The processor scores ${whole(rate)} designs a second.`;
  if (!webGpu) return `${onProcessor} This browser offers no WebGPU, so no GPU was measured.`;
  const { adapter, designsPerSecond, episodeMilliseconds: episode } = webGpu;
  if (!designsPerSecond || !episode) return `${onProcessor} WebGPU failed on the adapter ${adapter}. ${webGpu.failure}`;
  if (webGpu.software)
    return `${onProcessor} The adapter ${adapter} gives the same results, but it is software, and says nothing about a GPU.`;
  const [scoring, training] = [designsPerSecond / rate, episode.wasm / episode.webgpu].map((own) => own.toFixed(2));
  return `${onProcessor} The GPU (${adapter}) gives the same results. It scores ${scoring} times as fast as ${count === 1 ? 'one worker' : `${count} workers`}, and trains ${training} times as fast as one.`;
}

function trainingTables({ webGpu }: MachineBenchmark): ResultTable[] {
  if (!webGpu?.episodeMilliseconds) return [];
  const { wasm, webgpu } = webGpu.episodeMilliseconds;
  const row = (name: string, own: number): string[] => [name, own.toFixed(2), (wasm / own).toFixed(2)];
  return [
    {
      title: 'Training',
      header: ['Engine', 'ms an episode and fold', 'Speed-up'],
      rows: [row('WebAssembly, 1 worker', wasm), row(gpuLabel(webGpu), webgpu)],
      notes: ['WebGPU trains five folds as one batch. Each WebAssembly worker trains a fold of its own.'],
    },
  ];
}

/** A benchmark in words, for the page and the command line alike. */
export function benchmarkTables(result: MachineBenchmark): ResultTable[] {
  const { workers, webGpu, wholeStudy, sweepSpeedup } = result;
  const rateRow = (name: string, rate: number): string[] => [
    name,
    whole(rate),
    (rate / workers[0].designsPerSecond).toFixed(2),
  ];
  return [
    {
      title: 'The kernel against a plain loop',
      header: ['Engine, one thread', 'µs a window and design', 'Speed-up'],
      rows: [
        ['Plain TensorFlow.js loop', result.plainMicrosecondsPerWindow.toFixed(3), '1.0'],
        [
          'The same, with the tuned encoder',
          result.tunedMicrosecondsPerWindow.toFixed(3),
          (sweepSpeedup / result.speedupOverTunedLoop).toFixed(1),
        ],
        ['WebAssembly SIMD kernel', result.wasmMicrosecondsPerWindow.toFixed(3), sweepSpeedup.toFixed(1)],
      ],
      notes: [
        `${result.designs} designs by ${result.windows} windows; the logits differ by at most ${result.largestLogitDifference.toExponential(0)}. ` +
          `The kernel is ${whole(result.speedupOverTunedLoop)} times as fast as the tuned loop. It reaches ${whole(100 * result.shareOfSimdPeak)}% of this machine’s SIMD peak in WebAssembly, measured as ${(result.peakMultiplyAddsPerSecond / 1e9).toFixed(1)} billion multiply-adds a second.`,
      ],
    },
    {
      title: 'Workers',
      header: ['Engine', 'Designs a second', 'Speed-up'],
      rows: [
        ...workers.map((own) =>
          rateRow(`WebAssembly, ${own.workers} worker${own.workers > 1 ? 's' : ''}`, own.designsPerSecond),
        ),
        ...(webGpu?.designsPerSecond ? [rateRow(gpuLabel(webGpu), webGpu.designsPerSecond)] : []),
      ],
      notes: ['Each design gets its AUC and interval on one fold.'],
    },
    ...trainingTables(result),
    {
      title: 'A whole study against retraining',
      header: [`${whole(wholeStudy.designs)} designs, one fold, one thread`, 'Seconds', 'Speed-up'],
      rows: [
        ['Retrain on every design (extrapolated)', whole(wholeStudy.extrapolatedRetrainingSeconds), '1'],
        ['Meta-train once, and score them all', wholeStudy.seconds.toFixed(1), whole(wholeStudy.speedup)],
      ],
      notes: [
        `Retraining is extrapolated from ${wholeStudy.retrainedSample} random designs. The FETCH paper reports up to 135 times, for another model, dataset and machine.`,
      ],
    },
  ];
}
