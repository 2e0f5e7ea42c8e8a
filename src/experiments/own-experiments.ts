import { Pool } from '../compute/pool.ts';
import { type Checkpoint, within } from '../compute/steps.ts';
import type { Dataset } from '../recordings/recording.ts';
import type { Study } from '../study/study.ts';
import { openLab, type Report } from './lab.ts';
import { ownExperimentsOf, runExperiment } from './registry.ts';

/** Adds the experiments that are part of every new study of its task. */
export async function withOwnExperiments(
  study: Study,
  dataset: Dataset,
  pool: Pool,
  checkpoint: Checkpoint,
  report: Report,
): Promise<Study> {
  for (const { name } of ownExperimentsOf(study.provenance)) {
    const lab = await openLab(study, dataset, pool, within(checkpoint, name), report);
    study = { ...study, results: { ...study.results, ...(await runExperiment(lab, name, {})) } };
  }
  return study;
}
