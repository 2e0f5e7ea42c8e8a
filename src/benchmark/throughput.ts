import { range } from 'd3-array';
import type { Pool, Preparation } from '../compute/pool.ts';
import { timed } from '../compute/timing.ts';
import { designAt, sliceDesigns } from '../scalp/design-table.ts';
import type { StudyJob } from '../study/run/job.ts';
import { passesFor } from '../study/run/passes.ts';
import { BATCH } from '../study/run/score-designs.ts';
import type { Study } from '../study/study.ts';

const MILLISECONDS = 2000;

/** How fast a pool that is loaded and warm turns designs into AUCs. Null if it gave up the GPU. */
export async function designsPerSecond(job: StudyJob, { models, designs }: Study, pool: Pool): Promise<number | null> {
  const sweep = { montage: job.montage, windows: job.windows, passes: passesFor(job, models, 'test') };
  // Half of the designs are smaller than these, and half larger.
  const batch = sliceDesigns(designs, designs.count >> 1, (designs.count >> 1) + BATCH);
  const steps = range(pool.size);
  const warmUp: Preparation = async (worker, engine) => {
    await worker.loadSweep(sweep, engine, [designAt(batch, 0)]);
    await worker.score(batch);
  };
  await pool.run(steps, async () => {}, warmUp);
  if (pool.fallbackReason) return null;
  let scored = 0;
  const end = performance.now() + MILLISECONDS;
  const { milliseconds } = await timed(() =>
    pool.run(steps, async (worker) => {
      for (; performance.now() < end; scored += batch.count) await worker.score(batch);
    }),
  );
  return pool.fallbackReason ? null : (1000 * scored) / milliseconds;
}
