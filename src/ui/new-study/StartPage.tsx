import { FolderDown } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { FORMAT_WORDS } from '../../recordings/formats.ts';
import { DEFAULT_COHORT } from '../../recordings/simulator/options.ts';
import { Panel, Select } from '../common/controls.tsx';
import { Field } from '../common/Field.tsx';
import { NumberField } from '../common/fields.tsx';
import { FileButton } from '../common/FileButton.tsx';
import { startWorker } from '../jobs/job-store.ts';
import { StudyList } from '../shell/StudyList.tsx';
import { discardDraft, openDraft, openFiles, showCohort, useDraft } from './draft-store.ts';
import { pickedFiles } from './dropped-files.ts';
import { EngineChoice } from './EngineChoice.tsx';
import { ReadChoicesFields } from './ReadChoicesFields.tsx';
import { startRun } from './run-store.ts';
import { UnfinishedRuns } from './UnfinishedRuns.tsx';

export function DropZone(): ReactElement {
  const { opening, failure, cohorts, shown, check } = useDraft();
  const isFurther = shown > 0 || cohorts.length > 1;
  const onFiles = (files: File[]): void => void openFiles(pickedFiles(files));
  return (
    <section className="drop-zone" aria-label="Your recordings">
      <FolderDown size={36} strokeWidth={1.25} aria-hidden />
      <h2>
        {opening !== null
          ? 'Looking through the recordings…'
          : `Drop a folder of ${isFurther ? 'another cohort’s ' : ''}recordings`}
      </h2>
      <p className="muted">They are read in this tab, and never leave your machine.</p>
      {opening === null ? (
        <div className="row wrap">
          <FileButton kind="folder" className="primary" onFiles={onFiles}>
            Choose a folder
          </FileButton>
          <FileButton kind="files" className="large" onFiles={onFiles}>
            Choose files or a zip
          </FileButton>
        </div>
      ) : (
        <div className="row">
          <progress aria-label="Opening files" value={opening > 0 && opening < 1 ? opening : undefined} />
          <button type="button" onClick={() => (isFurther || check ? showCohort(0) : discardDraft())}>
            Cancel
          </button>
        </div>
      )}
      {failure && (
        <div className="callout">
          <p role="alert">{failure}</p>
          <ReadChoicesFields />
        </div>
      )}
      <dl className="about caption">
        <div>
          <dt>Signals</dt>
          <dd>{FORMAT_WORDS.help}</dd>
        </div>
        <div>
          <dt>Labels</dt>
          <dd>BIDS events, annotations, markers, triggers, or a table of file, start, end and label</dd>
        </div>
        <div>
          <dt>Layouts</dt>
          <dd>BIDS, TUSZ, CHB-MIT, Siena, PhysioNet motor imagery, or a folder for each of at least three people</dd>
        </div>
      </dl>
    </section>
  );
}

function SimulatedCohort(): ReactElement {
  const [cohort, setCohort] = useState(DEFAULT_COHORT);
  const train = async (): Promise<void> => {
    const worker = startWorker();
    const name = `Simulated focus at ${cohort.focus}`;
    void worker.remote.open(0, { cohort });
    await startRun(worker, [{ id: 0, source: { cohort } }], { task: 'seizure', name }, name, true);
    worker.stop();
  };
  return (
    <Panel title="No recordings at hand?" className="card">
      <p className="muted">Plant a seizure focus in simulated EEG, and watch the studio train a model and find it.</p>
      <Field title="Seizure focus">
        <Select
          label="Seizure focus"
          value={cohort.focus}
          options={Object.fromEntries(cohort.electrodes.map((name) => [name, name]))}
          onChange={(focus) => setCohort({ ...cohort, focus })}
        />
      </Field>
      <Field title="Subjects">
        <NumberField
          label="Subjects"
          value={cohort.subjects}
          min={3}
          max={200}
          step={1}
          onChange={(subjects) => setCohort({ ...cohort, subjects })}
        />
      </Field>
      <EngineChoice />
      <div className="row wrap">
        <button type="button" className="large" onClick={train}>
          Train on a simulated cohort
        </button>
        <button type="button" className="link" onClick={() => openDraft({ cohort })}>
          Look at it first
        </button>
      </div>
    </Panel>
  );
}

export function StartPage(): ReactElement {
  return (
    <>
      <UnfinishedRuns />
      <div className="two-columns">
        <DropZone />
        <div className="stack">
          <SimulatedCohort />
          <Panel title="Your studies" className="card">
            <StudyList />
          </Panel>
        </div>
      </div>
    </>
  );
}
