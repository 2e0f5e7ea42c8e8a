import { range } from 'd3-array';
import { scoringPlan, trainingPlan } from '../compute/gpu-plans.ts';
import type { Pool, Preparation, TryoutTimes } from '../compute/pool.ts';
import { timed } from '../compute/timing.ts';
import type { Compute } from '../compute/worker.ts';
import { simulateCohort } from '../recordings/simulator/cohort.ts';
import { designAt, type DesignTable, sliceDesigns } from '../scalp/design-table.ts';
import type { Design } from '../scalp/designs.ts';
import { subjectsNamed } from '../signal/window-set.ts';
import { randomIndex, seededRandom } from '../stats/random.ts';
import { planStudy } from '../study/plan/plan.ts';
import { FOLDS } from '../study/plan/protocol.ts';
import { prepareJob, type StudyJob } from '../study/run/job.ts';
import { passesFor } from '../study/run/passes.ts';
import { BATCH } from '../study/run/score-designs.ts';
import type { Study } from '../study/study.ts';
import { SEIZURE_TASK } from '../tasks/seizure.ts';

/** One fold of the default model on simulated recordings, over all of `double-banana-18`. */
export async function benchmarkJob(): Promise<StudyJob> {
  const plan = planStudy(simulateCohort({ subjects: 4 }), { task: SEIZURE_TASK.id, montage: 'double-banana-18' });
  const ids = plan.subjects.map(({ id }) => id);
  plan.provenance.protocol.folds = [{ train: ids.slice(0, 2), validation: [], test: ids.slice(2) }];
  return prepareJob(plan);
}

export function sampleOf(designs: DesignTable, count: number): Design[] {
  const random = seededRandom(1, 'benchmark');
  return range(count).map(() => designAt(designs, randomIndex(random, designs.count)));
}

const MILLISECONDS = 2000;

/** How fast a pool that is loaded and warm turns designs into AUCs. Null if it gave up the GPU. */
export async function designsPerSecond(job: StudyJob, { models, designs }: Study, pool: Pool): Promise<number | null> {
  const sweep = { montage: job.montage, windows: job.windows, passes: passesFor(job, models, 'test') };
  // Half of the designs are smaller than these, and half larger.
  const batch = sliceDesigns(designs, designs.count >> 1, (designs.count >> 1) + BATCH);
  const plan = scoringPlan(sweep, batch);
  const steps = range(Math.max(pool.size, plan.inFlight * plan.together));
  const warmUp: Preparation = async (worker, engine) => {
    await worker.loadSweep(sweep, engine, [designAt(batch, 0)]);
    await worker.score([batch]);
  };
  await pool.run(steps, async () => {}, warmUp, plan);
  if (pool.fallbackReason) return null;
  let scored = 0;
  const end = performance.now() + MILLISECONDS;
  const keepScoring = async (worker: Compute, some: number[]): Promise<void> => {
    for (; performance.now() < end; scored += some.length * batch.count) await worker.score(some.map(() => batch));
  };
  const { milliseconds } = await timed(() => pool.run(steps, keepScoring, undefined, plan));
  return pool.fallbackReason ? null : (1000 * scored) / milliseconds;
}

/** The milliseconds that an episode of one fold takes: on one worker, and on the GPU in a batch of all folds. */
export function episodeTimes({ montage, windows, provenance }: StudyJob, pool: Pool): Promise<TryoutTimes> {
  const { protocol, training: settings, seed } = provenance;
  const subjects = subjectsNamed(windows, protocol.folds[0].train);
  const job = {
    montage,
    windows,
    subjects,
    scalingSubjects: subjects,
    validationSubjects: [],
    size: null,
    settings,
    seed,
  };
  return pool.tryOut(trainingPlan(range(FOLDS).map((fold) => ({ ...job, stream: `fold ${fold}` }))));
}
