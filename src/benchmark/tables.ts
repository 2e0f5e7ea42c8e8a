import type { ResultTable } from '../study/query/table.ts';
import type { MachineBenchmark } from './machine.ts';

const whole = (value: number): string => Math.round(value).toLocaleString('en');

const gpuLabel = ({ software }: { software: boolean }): string => (software ? 'WebGPU, software adapter' : 'WebGPU');

function gpuNote({ webGpu }: MachineBenchmark): string {
  if (!webGpu) return 'WebGPU is not measured, as it is not offered here.';
  if (webGpu.failure) return `WebGPU failed on the adapter ${webGpu.adapter}. ${webGpu.failure}`;
  const adapter = webGpu.software ? ' This adapter is software, and says nothing about a GPU.' : '';
  return `On the adapter ${webGpu.adapter}, WebGPU’s results agree with WebAssembly’s.${adapter}`;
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
          `The kernel reaches ${whole(100 * result.shareOfSimdPeak)}% of this machine’s SIMD peak in WebAssembly, measured as ${(result.peakMultiplyAddsPerSecond / 1e9).toFixed(1)} billion multiply-adds a second.`,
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
      notes: [`Each design gets its AUC and interval on one fold. ${gpuNote(result)}`],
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
