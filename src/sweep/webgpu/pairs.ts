// The pair model on WebGPU. The processor solves each design's small system, and the GPU weighs and ranks the windows.

import { type SweepJob, tokensOfDesign } from '../job.ts';
import { pairFoldsOf } from '../pairs/folds.ts';
import { pairKernel } from '../pairs/kernel.ts';
import type { Ranking } from '../summarise.ts';
import type { GpuKernel } from './batches.ts';
import { designsInBatch, DISPATCH_MULTIPLY_ADDS, PLAIN_THREADS } from './limits.ts';
import { comparisonsIn, runsOf } from './ranker.ts';
import type { Resources } from './resources.ts';

/** The weights of all passes of a batch's designs. */
const BATCH_WEIGHTS = 2 ** 19;

/** A thread is one query under one design. A design's terms are its columns, and then one for the bias. */
const shaderSource = (queries: number, rowWords: number, passes: number): string => /* wgsl */ `
@group(0) @binding(0) var<storage, read> levels: array<i32>;
@group(0) @binding(1) var<storage, read> passOf: array<u32>;
@group(0) @binding(2) var<storage, read> firstTerms: array<u32>;
@group(0) @binding(3) var<storage, read> columns: array<u32>;
@group(0) @binding(4) var<storage, read> weights: array<f32>;
@group(0) @binding(5) var<storage, read_write> logits: array<f32>;

@compute @workgroup_size(${PLAIN_THREADS})
fn weigh(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= ${queries}u) { return; }
  let first = firstTerms[id.y];
  let terms = firstTerms[id.y + 1u] - first;
  let own = first * ${passes}u + passOf[id.x] * terms;
  var logit = weights[own + terms - 1u];
  for (var i = 0u; i + 1u < terms; i++) {
    let word = levels[columns[first + i] * ${rowWords}u + id.x / 4u];
    logit += weights[own + i] * f32(extractBits(word, 8u * (id.x % 4u), 8u));
  }
  logits[id.y * ${queries}u + id.x] = logit;
}`;

export function loadPairKernel(job: SweepJob, ranking: Ranking, device: GPUDevice, resources: Resources): GpuKernel {
  const folds = pairFoldsOf(job);
  const [{ tokens, width }] = folds;
  const passes = folds.flatMap((fold) => fold.passes);
  const passOf = Uint32Array.from(passes.flatMap(({ queries }, pass) => Array<number>(queries.windows).fill(pass)));
  const rowWords = Math.ceil(passOf.length / 4);
  const levels = new Int8Array(tokens * width * rowWords * 4);
  let firstQuery = 0;
  for (const { queries } of passes) {
    for (let token = 0; token < tokens; token++) {
      const own = queries.of(token);
      for (let i = 0; i < width; i++)
        levels.set(
          own.subarray(i * queries.windows, (i + 1) * queries.windows),
          (token * width + i) * rowWords * 4 + firstQuery,
        );
    }
    firstQuery += queries.windows;
  }

  const batchSize = designsInBatch(comparisonsIn(runsOf(ranking)), passOf.length);
  const usualTerms = Math.floor(Math.min(BATCH_WEIGHTS / passes.length, DISPATCH_MULTIPLY_ADDS / passOf.length));
  const mostTerms = Math.max(usualTerms, tokens * width + 1);
  const firstTerms = new Uint32Array(batchSize + 1);
  const columns = new Uint32Array(mostTerms);
  const weights = new Float32Array(mostTerms * passes.length);
  const buffers = [firstTerms, columns, weights].map(({ length }) => resources.allocate(length));
  const logits = resources.allocate(batchSize * passOf.length);
  const [bind] = resources.compile(shaderSource(passOf.length, rowWords, passes.length), ['weigh']);
  const weigh = bind({
    ...[resources.upload(new Uint32Array(levels.buffer)), resources.upload(passOf), ...buffers, logits],
  });
  const { solve } = pairKernel(folds);

  return {
    logits,
    queue(designs, first) {
      let count = 0;
      let weightCount = 0;
      for (; count < Math.min(batchSize, designs.length - first); count++) {
        const own = tokensOfDesign(job, designs[first + count]);
        const end = firstTerms[count] + own.length * width + 1;
        if (end > mostTerms) break;
        firstTerms[count + 1] = end;
        for (let i = 0; i < own.length * width; i++)
          columns[firstTerms[count] + i] = own[Math.floor(i / width)] * width + (i % width);
        solve(own, (solved) => {
          weights.set(solved, weightCount);
          weightCount += solved.length;
        });
      }
      device.queue.writeBuffer(buffers[0], 0, firstTerms);
      device.queue.writeBuffer(buffers[1], 0, columns, 0, firstTerms[count]);
      device.queue.writeBuffer(buffers[2], 0, weights, 0, weightCount);
      resources.compute((commands) => weigh(commands, Math.ceil(passOf.length / PLAIN_THREADS), count));
      return count;
    },
  };
}
