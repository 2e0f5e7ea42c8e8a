import type { Pool } from '../compute/pool.ts';
import type { Checkpoint } from '../compute/steps.ts';
import type { Dataset } from '../recordings/recording.ts';
import { ownExperimentsOf } from '../study/plan/tasks.ts';
import type { Study } from '../study/study.ts';
import { ALARM_RUNNERS } from './alarms/runners.ts';
import { ARTIFACT_RUNNERS } from './artifacts/runners.ts';
import { type ExperimentName, type ExperimentOptions, EXPERIMENTS } from './catalogue.ts';
import { type Lab, openLab, type Report, within } from './lab.ts';
import { ONE_CLASS_RUNNERS } from './one-class/runners.ts';
import { paperModel } from './paper-model/run.ts';
import { RANKING_RUNNERS } from './rankings/runners.ts';
import type { Results } from './results.ts';
import { rankPreservation, retrainDesign } from './retraining/run.ts';
import { compareSearches } from './searches/run.ts';

const RUNNERS: {
  [Name in ExperimentName]: (
    lab: Lab,
    options: ExperimentOptions,
  ) => Promise<Results[(typeof EXPERIMENTS)[Name]['result']]>;
} = {
  'rank-preservation': rankPreservation,
  searches: compareSearches,
  'paper-model': paperModel,
  retrain: retrainDesign,
  ...RANKING_RUNNERS,
  ...ALARM_RUNNERS,
  ...ARTIFACT_RUNNERS,
  ...ONE_CLASS_RUNNERS,
};

/** Returns what is to be added to the study's results. */
export async function runExperiment(
  lab: Lab,
  name: ExperimentName,
  options: ExperimentOptions,
): Promise<Partial<Results>> {
  return { [EXPERIMENTS[name].result]: await RUNNERS[name](lab, options) };
}

/** Adds the experiments that are part of every new study of its task. */
export async function withOwnExperiments(
  study: Study,
  dataset: Dataset,
  pool: Pool,
  checkpoint: Checkpoint,
  report: Report,
): Promise<Study> {
  for (const name of ownExperimentsOf(study.provenance)) {
    const lab = await openLab(study, dataset, pool, within(checkpoint, name), report);
    study = { ...study, results: { ...study.results, ...(await runExperiment(lab, name, {})) } };
  }
  return study;
}
