import { range } from 'd3-array';
import { simulateCohort } from '../recordings/simulator/cohort.ts';
import { designAt, type DesignTable } from '../scalp/design-table.ts';
import type { Design } from '../scalp/designs.ts';
import { randomIndex, seededRandom } from '../stats/random.ts';
import { planStudy } from '../study/plan/plan.ts';
import { prepareJob, type StudyJob } from '../study/run/job.ts';

/** One fold of the default model on simulated recordings, over all of `double-banana-18`. */
export async function benchmarkJob(): Promise<StudyJob> {
  const plan = planStudy(simulateCohort({ subjects: 4 }), { task: 'seizure', montage: 'double-banana-18' });
  const ids = plan.subjects.map(({ id }) => id);
  plan.provenance.protocol.folds = [{ train: ids.slice(0, 2), validation: [], test: ids.slice(2) }];
  return prepareJob(plan);
}

export function sampleOf(designs: DesignTable, count: number): Design[] {
  const random = seededRandom(1, 'benchmark');
  return range(count).map(() => designAt(designs, randomIndex(random, designs.count)));
}
