import { ARTIFACT_TASK } from '../../study/plan/tasks.ts';
import type { ExperimentOptions } from '../catalogue.ts';
import type { Lab } from '../lab.ts';
import { channelsOfDesign } from './channels.ts';
import { planDetector } from './plan-detector.ts';
import { DEFAULT_BUDGET_KB } from './quoted.ts';
import { simulateVeto } from './run-veto.ts';
import type { ArtifactDetector, ArtifactVeto } from './schemas.ts';
import { trainDetector } from './train-detector.ts';

/** On the study's own recordings and folds. A study of another task serves if its recordings have artifact labels too. */
async function runDetector({ study, plan, report }: Lab, { electrodes }: ExperimentOptions): Promise<ArtifactDetector> {
  const { data, task, seed, protocol } = study.provenance;
  const options = {
    seed,
    channels: electrodes && channelsOfDesign(electrodes, [study.montage]),
    rule: task.id === ARTIFACT_TASK.id ? task.rule : undefined,
  };
  return trainDetector(
    planDetector({ source: data, entries: plan.entries }, options, protocol),
    DEFAULT_BUDGET_KB,
    report,
  );
}

export const ARTIFACT_RUNNERS = {
  'artifact-detector': runDetector,
  'artifact-veto': ({ study, report }: Lab, { electrodes }: ExperimentOptions): Promise<ArtifactVeto> =>
    simulateVeto(study, electrodes, report),
};
