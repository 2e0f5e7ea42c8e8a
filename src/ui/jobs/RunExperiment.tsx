import { type ReactElement, useEffect, useState } from 'react';
import type { Experiment } from '../../experiments/experiment.ts';
import type { RecordingsSource } from '../../study/plan/source.ts';
import type { Study } from '../../study/study.ts';
import { FileButton } from '../common/FileButton.tsx';
import { pickedFiles } from '../new-study/dropped-files.ts';
import { useChoices } from '../state/history.ts';
import type { Origin } from '../storage/database.ts';
import { sources, storedOrigin } from '../storage/origins.ts';
import { startExperiment } from './experiments.ts';
import { useJobs } from './job-store.ts';
import { JobControls } from './JobControls.tsx';

interface Props<Options, Result> {
  study: Study;
  experiment: Experiment<Options, Result>;
  options?: Partial<Options>;
  /** What is wrong with the options, which is shown in place of the button. */
  problem?: string;
  /** What the button says. */
  children: string;
}

function useOrigin(id: string): Origin | undefined {
  const [found, setFound] = useState<{ id: string; origin?: Origin } | null>(null);
  useEffect(
    () =>
      void storedOrigin(id).then(
        (origin) => setFound({ id, origin }),
        () => setFound({ id }),
      ),
    [id],
  );
  return found?.id === id ? found.origin : undefined;
}

/** Runs an experiment, and first asks for the recordings if this tab does not have them. */
export function RunExperiment<Options, Result>({
  study,
  experiment: { name },
  options = {},
  problem,
  children,
}: Props<Options, Result>): ReactElement {
  const { study: id } = useChoices();
  const origin = useOrigin(id);
  // The folder that one experiment was given serves the others, so it is looked up again whenever a job changes.
  const source = useJobs(() => sources.get(id)) ?? (origin && 'cohort' in origin ? origin : undefined);
  if (study.provenance.protocol.kind === 'applied')
    return <p className="caption">This study applies another one’s models, so nothing can be retrained on it.</p>;
  const start = (from: RecordingsSource): void => void startExperiment(id, from, name, options);
  return (
    <JobControls kind="experiment" name={name}>
      {problem ? (
        <p className="callout" role="alert">
          {problem}
        </p>
      ) : source ? (
        <button type="button" onClick={() => start(source)}>
          {children}
        </button>
      ) : (
        <>
          <FileButton kind="folder" onFiles={(files) => start({ ...pickedFiles(files), readChoices: {}, ...origin })}>
            {children}…
          </FileButton>
          <span className="caption">
            A study holds no signals, so this asks for the folder of {study.provenance.data.name}.
          </span>
        </>
      )}
    </JobControls>
  );
}
