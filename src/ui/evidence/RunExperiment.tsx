import { type ReactElement, useEffect, useState } from 'react';
import type { RecordingsSource } from '../../study/plan/source.ts';
import type { Study } from '../../study/study.ts';
import { FileButton } from '../common/FileButton.tsx';
import { JobControls } from '../jobs/JobControls.tsx';
import { pickedFiles } from '../new-study/dropped-files.ts';
import { useChoices } from '../state/history.ts';
import type { Origin } from '../storage/database.ts';
import { sources, storedOrigin } from '../storage/origins.ts';
import { startExperiment } from './experiment-store.ts';

interface Props {
  study: Study;
  name: string;
  options?: Record<string, unknown>;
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
export function RunExperiment({ study, name, options = {}, children }: Props): ReactElement {
  const { study: id } = useChoices();
  const origin = useOrigin(id);
  const source = sources.get(id) ?? (origin && 'cohort' in origin ? origin : undefined);
  if (study.provenance.protocol.kind === 'applied')
    return <p className="caption">This study applies another one’s models, so nothing can be retrained on it.</p>;
  const start = (from: RecordingsSource): void => void startExperiment(id, from, name, options);
  return (
    <JobControls kind="experiment" name={name}>
      {source ? (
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
