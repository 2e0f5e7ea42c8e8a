import type { ReactElement } from 'react';
import type { Check } from '../../study/run/draft.ts';
import { Findings } from './Findings.tsx';
import { RunPanel } from './RunPanel.tsx';
import { SignalNames } from './SignalNames.tsx';
import { SubjectsPanel } from './SubjectsPanel.tsx';
import { TaskPanel } from './TaskPanel.tsx';
import { TraceBrowser } from './TraceBrowser.tsx';
import { UnfinishedRuns } from './UnfinishedRuns.tsx';

export function CheckPage({ check }: { check: Check }): ReactElement {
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
