import { type DragEvent, type ReactElement, useEffect, useState } from 'react';
import type { Check } from '../../study/run/draft.ts';
import { useJobs } from '../jobs/job-store.ts';
import { openFiles, useDraft } from './draft-store.ts';
import { droppedFiles } from './dropped-files.ts';
import { Findings } from './Findings.tsx';
import { recoverRuns } from './run-store.ts';
import { RunPage } from './RunPage.tsx';
import { RunPanel } from './RunPanel.tsx';
import { SignalNames } from './SignalNames.tsx';
import { StartPage } from './StartPage.tsx';
import { SubjectsPanel } from './SubjectsPanel.tsx';
import { TaskPanel } from './TaskPanel.tsx';
import { TraceBrowser } from './TraceBrowser.tsx';
import { UnfinishedRuns } from './UnfinishedRuns.tsx';
import './new-study.css';

function CheckPage({ check }: { check: Check }): ReactElement {
  return (
    <>
      <UnfinishedRuns />
      <div className="two-columns">
        <div className="stack">
          <Findings check={check} />
          <TraceBrowser check={check} />
          <SubjectsPanel check={check} />
        </div>
        <div className="stack">
          <RunPanel check={check} />
          <TaskPanel check={check} />
          <SignalNames check={check} />
        </div>
      </div>
    </>
  );
}

const STEPS = ['Drop', 'Check', 'Run', 'Keep'];

export default function NewStudyView(): ReactElement {
  const { progress, failure } = useJobs(({ study }) => study) ?? {};
  const check = useDraft(({ check }) => check);
  const [dragging, setDragging] = useState(false);
  useEffect(() => void recoverRuns(), []);
  const step = progress ? 2 : check ? 1 : 0;

  const onDrop = (event: DragEvent): void => {
    event.preventDefault();
    setDragging(false);
    if (!progress && event.dataTransfer.types.includes('Files')) void openFiles(droppedFiles(event.dataTransfer));
  };
  const onDragOver = (event: DragEvent): void => {
    event.preventDefault();
    setDragging(true);
  };

  return (
    <div
      className="page-view"
      data-dragging={dragging}
      {...{ onDrop, onDragOver }}
      onDragLeave={() => setDragging(false)}
    >
      <div className="page">
        <ol className="steps" aria-label="Steps">
          {STEPS.map((title, index) => (
            <li key={title} aria-current={index === step ? 'step' : undefined}>
              {title}
            </li>
          ))}
        </ol>
        {failure && (
          <p className="callout" role="alert">
            The run stopped. {failure}
          </p>
        )}
        {progress ? <RunPage progress={progress} /> : check ? <CheckPage check={check} /> : <StartPage />}
      </div>
    </div>
  );
}
