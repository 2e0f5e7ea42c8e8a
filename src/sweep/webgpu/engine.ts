import { max, range, sum } from 'd3-array';
import { isPairModel } from '../../model/weights.ts';
import type { Design } from '../../scalp/designs.ts';
import { type EmbeddedPass, embeddedPasses, type SweepJob, tokensOfDesign } from '../job.ts';
import type { Ranking } from '../summarise.ts';
import { rowLists, tableRows, tokenTabler } from '../token-table.ts';
import { type GpuEngine, type GpuKernel, inBatches } from './batches.ts';
import { checked, type Gpu } from './device.ts';
import {
  checkShape,
  designsInBatch,
  mostMultiplyAdds,
  PLAIN_THREADS,
  STAGES_A_SUBMISSION,
  threadsFor,
  windowsInPart,
} from './limits.ts';
import { loadPairKernel } from './pairs.ts';
import { comparisonsIn, runsOf } from './ranker.ts';
import { Resources } from './resources.ts';
import { shaderSource, shaderWeights } from './shader.ts';
import { summandsOf } from './shared-terms.ts';

/** Windows that share a buffer and a dispatch. `first` is their place in the support, or among the pass's queries. */
interface Part {
  isSupport: boolean;
  first: number;
  windows: number;
  /** Whether the table holds summands, and not tokens. */
  isShared: boolean;
  table: GPUBuffer;
}

function loadParts(resources: Resources, { model, support, queryCount, embedQueries }: EmbeddedPass): Part[] {
  const { shape } = model;
  const [step, tableOf, floats] = [windowsInPart(shape), tokenTabler(model), shape.tokens * shape.width];
  const cut = (isSupport: boolean, count: number, embed: EmbeddedPass['embedQueries']): Part[] =>
    range(0, count, step).map((first) => {
      const end = Math.min(first + step, count);
      const tokens = tableOf(embed(first, end));
      const summands = shape.layers === 1 ? summandsOf(shape, tokens) : null;
      return {
        isSupport,
        first,
        windows: end - first,
        isShared: !!summands,
        table: resources.upload(summands ?? tokens),
      };
    });
  return [
    ...cut(true, sum(support.counts), (first, end) => support.embeddings.subarray(first * floats, end * floats)),
    ...cut(false, queryCount, embedQueries),
  ];
}

/** The fused WGSL kernels. */
export async function webGpuEngine(job: SweepJob, ranking: Ranking, gpu: Gpu): Promise<GpuEngine> {
  const resources = new Resources(gpu.device);
  try {
    const load = isPairModel(job.passes[0].model.shape) ? loadPairKernel : loadTransformer;
    return await checked(gpu, async () =>
      inBatches(load(job, ranking, gpu.device, resources), ranking, gpu, resources),
    );
  } catch (error) {
    resources.dispose();
    throw error;
  }
}

function loadTransformer(job: SweepJob, ranking: Ranking, device: GPUDevice, resources: Resources): GpuKernel {
  const { shape } = job.passes[0].model;
  checkShape(shape);
  const passes = embeddedPasses(job).map((pass) => ({ ...pass, parts: loadParts(resources, pass) }));
  const [allParts, runs, columns] = [passes.flatMap(({ parts }) => parts), runsOf(ranking), ranking.placeOf.length];
  const supportWindows = max(passes, ({ support }) => sum(support.counts))!;
  const partWindows = max(allParts, ({ windows }) => windows)!;
  const batchSize = designsInBatch(
    Math.max(partWindows * mostMultiplyAdds(shape), comparisonsIn(runs)),
    Math.max(columns, supportWindows * shape.width),
  );
  const listLength = tableRows(shape) + 1;
  const [lists, support, boundaries, logits] = [listLength, supportWindows * shape.width, 2 * shape.width, columns].map(
    (numbers) => resources.allocate(batchSize * numbers),
  );
  const programs = new Map(
    [...new Set(allParts.map(({ isShared }) => isShared))].map((isShared) => {
      const threads = isShared ? null : threadsFor(shape, device.limits);
      const [embed, drawBoundaries] = resources.compile(shaderSource(shape, threads), ['embed', 'drawBoundaries']);
      return [isShared, { threads, embed, drawBoundaries }];
    }),
  );

  const stages = passes.flatMap(({ model, support: { counts }, parts }, pass) => {
    const weights = resources.upload(shaderWeights(model));
    const firstColumn = sum(passes.slice(0, pass), ({ queryCount }) => queryCount);
    return parts.map(({ isSupport, first, windows, isShared, table }) => {
      const { threads, embed, drawBoundaries } = programs.get(isShared)!;
      const sizes = Uint32Array.of(
        windows,
        first + (isSupport ? 0 : firstColumn),
        +isSupport,
        ...counts,
        columns,
        0,
        0,
      );
      const common = { 0: resources.upload(sizes, 'uniform'), 1: weights, 4: support, 5: boundaries };
      const embedding = embed({ ...common, 2: table, 3: lists, 6: logits });
      const drawing = !isSupport && first === 0 ? drawBoundaries(common) : null;
      return (commands: GPUComputePassEncoder, designs: number, mostRows: number): void => {
        const designGroups = Math.ceil(designs / PLAIN_THREADS);
        drawing?.(commands, designGroups);
        if (threads) embedding(commands, Math.ceil(windows / Math.floor(threads / mostRows)), designs);
        else embedding(commands, designGroups, windows);
      };
    });
  });

  function queue(all: readonly Design[], start: number): number {
    const designs = all.slice(start, start + batchSize);
    // The lists beyond a short batch stay empty, which tells their threads that they have no design.
    const packed = new Uint32Array(lists.size / 4);
    packed.set(
      rowLists(
        designs.map((design) => tokensOfDesign(job, design)),
        shape,
      ),
    );
    device.queue.writeBuffer(lists, 0, packed);
    const mostRows = max(designs, (_, design) => packed[design * listLength])!;
    for (const first of range(0, stages.length, STAGES_A_SUBMISSION))
      resources.compute((commands) => {
        for (const stage of stages.slice(first, first + STAGES_A_SUBMISSION)) stage(commands, designs.length, mostRows);
      });
    return designs.length;
  }

  return { logits, queue };
}
