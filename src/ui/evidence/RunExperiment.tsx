import { type ReactElement, useEffect, useState } from 'react';
import type { Study } from '../../study/study.ts';
import { FileButton } from '../common/FileButton.tsx';
import { formatCount } from '../common/format.ts';
import { pickedFiles } from '../new-study/dropped-files.ts';
import { useChoices } from '../state/history.ts';
import { sources } from '../state/sources.ts';
import type { Origin } from '../storage/database.ts';
import { storedOrigin } from '../storage/origins.ts';
import { cancelExperiment, startExperiment, useExperiments } from './experiment-store.ts';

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
  const { running, failure } = useExperiments();
  const origin = useOrigin(id);
  const source = sources.get(id) ?? (origin && 'cohort' in origin ? origin : undefined);
  if (study.provenance.protocol.kind === 'applied')
    return <p className="caption">This study applies another one’s models, so nothing can be retrained on it.</p>;
  if (running?.name === name) {
    const { label, done, total } = running;
    return (
      <div className="stack screen-only">
        <progress aria-label={label} value={done} max={total} />
        <div className="row spread">
          <span className="caption">
            {label}
            {done > 0 && `: ${formatCount(done)} of about ${formatCount(total)}`}. If you stop, it goes on from here
            next time.
          </span>
          <button type="button" onClick={cancelExperiment}>
            Cancel
          </button>
        </div>
      </div>
    );
  }
  return (
    <div className="stack screen-only">
      {failure?.name === name && (
        <p className="callout" role="alert">
          {failure.message}
        </p>
      )}
      <div className="row wrap">
        {source || running ? (
          <button type="button" disabled={running !== null} onClick={() => startExperiment(id, source!, name, options)}>
            {children}
          </button>
        ) : (
          <>
            <FileButton
              kind="folder"
              onFiles={(files) =>
                startExperiment(id, { ...pickedFiles(files), readChoices: {}, ...origin }, name, options)
              }
            >
              {children}…
            </FileButton>
            <span className="caption">
              A study holds no signals, so this asks for the folder of {study.provenance.data.name}.
            </span>
          </>
        )}
      </div>
    </div>
  );
}
