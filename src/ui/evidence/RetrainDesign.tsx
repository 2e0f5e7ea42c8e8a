import type { ReactElement } from 'react';
import { retrainExperiment } from '../../experiments/retraining/experiments.ts';
import { RETRAINED, retrainedModelFile } from '../../experiments/retraining/results.ts';
import type { Study } from '../../study/study.ts';
import { download, fileStem } from '../common/download.ts';
import { FirstCohortNote } from '../common/facts.tsx';
import { formatChange, formatChangeInterval, formatInterval } from '../common/format.ts';
import { RunExperiment } from '../jobs/RunExperiment.tsx';

export default function RetrainDesign({ study, electrodes }: { study: Study; electrodes: string[] }): ReactElement {
  const entry = RETRAINED.of(study)?.find((other) => other.electrodes.join() === electrodes.join());
  if (!entry) {
    return (
      <>
        <p>
          Trains a model for these electrodes alone, from scratch and on the same folds. It checks the study’s score,
          and gives you a model to build with.
        </p>
        <FirstCohortNote />
        <RunExperiment {...{ study }} experiment={retrainExperiment} options={{ electrodes }}>
          Retrain
        </RunExperiment>
      </>
    );
  }
  const save = (): void =>
    download(
      `${fileStem(`${study.name} ${electrodes.join(' ')}`)}.model.json`,
      [retrainedModelFile(study, entry)],
      'application/json',
    );
  return (
    <>
      <p>
        Retrained from scratch, it reaches an AUC of <b>{formatInterval(entry.auc)}</b>
        {study.provenance.data.simulated && ' on the simulated recordings'}. Against the study’s score that is{' '}
        {formatChange(entry.difference.value)} ({formatChangeInterval(entry.difference)}).
      </p>
      <FirstCohortNote />
      <button type="button" onClick={save}>
        Save the model
      </button>
    </>
  );
}
