import { type ReactElement, useEffect, useState } from 'react';
import type { Experiment } from '../../experiments/experiment.ts';
import type { RecordingsSource } from '../../study/plan/source.ts';
import { firstCohortOf, type Study } from '../../study/study.ts';
import { FileButton } from '../common/FileButton.tsx';
import { plural } from '../common/format.ts';
import { pickedFiles } from '../new-study/dropped-files.ts';
import { ViewLink } from '../shell/ViewLink.tsx';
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
  /** Whether a button beside it has already said what it needs. */
  explained?: boolean;
  /** Starts one that needs no recordings. */
  alone?(studyId: string, name: string, options: Partial<Options>): Promise<void>;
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

/** The open study's recordings, if this tab has them or can simulate them again, and how they were first read. */
export function useRecordings(): { source?: RecordingsSource; origin?: Origin } {
  const { study: id } = useChoices();
  const origin = useOrigin(id);
  // The folder that one experiment was given serves the others, so it is looked up again whenever a job changes.
  return { source: useJobs(() => sources.get(id)) ?? (origin && 'cohort' in origin ? origin : undefined), origin };
}

function HowToGetRecordings({ study }: { study: Study }): ReactElement {
  const { name, credit, recordings } = firstCohortOf(study).provenance.data;
  return (
    <p className="caption needs-recordings">
      <b>This needs the study’s recordings</b>: a folder with the same {plural(recordings, 'recording')} of {name}.{' '}
      {credit ? `Get them from their source: ${credit}` : 'If the study is not yours, ask whoever made it for them.'}{' '}
      Without them, you can try this on a simulated study from <ViewLink to={{ view: 'new' }}>Your data</ViewLink>.
    </p>
  );
}

/** Runs an experiment, and first asks for the recordings if this tab does not have them. */
export function RunExperiment<Options, Result>({
  study,
  experiment: { name },
  options = {},
  problem,
  explained,
  alone,
  children,
}: Props<Options, Result>): ReactElement {
  const { study: id } = useChoices();
  const { source, origin } = useRecordings();
  if (study.provenance.protocol.kind === 'applied' && !alone)
    return <p className="caption">This study applies another one’s models, so nothing can be retrained on it.</p>;
  const start = (from: RecordingsSource): void => void startExperiment(id, from, name, options);
  return (
    <JobControls kind="experiment" name={name}>
      {problem ? (
        <p className="callout" role="alert">
          {problem}
        </p>
      ) : source || alone ? (
        <button type="button" onClick={() => (alone ? alone(id, name, options) : start(source!))}>
          {children}
        </button>
      ) : (
        <>
          {' '}
          {!explained && <HowToGetRecordings study={study} />}{' '}
          <FileButton kind="folder" onFiles={(files) => start({ ...pickedFiles(files), readChoices: {}, ...origin })}>
            {children}…
          </FileButton>
        </>
      )}
    </JobControls>
  );
}
