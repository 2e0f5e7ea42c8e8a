import type { Design } from '../../scalp/designs.ts';
import type { Engine } from '../job.ts';
import type { Ranking, SumsOf } from '../summarise.ts';
import { checked, type Gpu } from './device.ts';
import { gpuRanker, runsOf } from './ranker.ts';
import type { Resources } from './resources.ts';

/** Calls may overlap, which keeps the GPU busy while an earlier result comes back. */
export interface GpuEngine extends Engine {
  /** No logit leaves the GPU. */
  rankSums(designs: readonly Design[]): Promise<SumsOf>;
}

/** A model's kernels. */
export interface GpuKernel {
  /** `[designs, columns]`. */
  logits: GPUBuffer;
  /** Queues the logits of as many of the designs from `first` on as fit one batch, and says how many. */
  queue(designs: readonly Design[], first: number): number;
}

export function inBatches({ logits, queue }: GpuKernel, ranking: Ranking, gpu: Gpu, resources: Resources): GpuEngine {
  const columns = ranking.placeOf.length;
  const rank = gpuRanker(resources, ranking, runsOf(ranking), logits);
  const readLogits = resources.reader(logits);

  /** The queue keeps its order, so all batches can use the same buffers. */
  const collect = <T>(designs: readonly Design[], read: (count: number) => Promise<T>): Promise<[number, T][]> =>
    checked(gpu, async () => {
      const batches: Promise<[number, T]>[] = [];
      for (let next = 0; next < designs.length;) {
        const first = next;
        next += queue(designs, first);
        batches.push(read(next - first).then((own) => [first, own]));
      }
      return Promise.all(batches);
    });

  return {
    async logits(designs) {
      const whole = new Float32Array(designs.length * columns);
      for (const [first, bytes] of await collect(designs, (count) => readLogits(count * columns)))
        whole.set(new Float32Array(bytes), first * columns);
      return whole;
    },
    async rankSums(designs) {
      const batches = await collect(designs, rank);
      return (design) => {
        const [first, sumsOf] = batches.findLast(([own]) => own <= design)!;
        return sumsOf(design - first);
      };
    },
    dispose: () => resources.dispose(),
  };
}
