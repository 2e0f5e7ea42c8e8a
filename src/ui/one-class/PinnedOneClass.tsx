import { type ReactElement, useState } from 'react';
import { compareSetups } from '../../experiments/one-class/comparison.ts';
import { oneClassExperiment } from '../../experiments/one-class/experiments.ts';
import { ONE_CLASS } from '../../experiments/one-class/results.ts';
import { MOST_CHANNELS, setupOfDesign, signatureOf } from '../../experiments/one-class/setups.ts';
import { pinnedTable } from '../../experiments/one-class/tables.ts';
import type { Study } from '../../study/study.ts';
import { Segmented } from '../common/controls.tsx';
import { FirstCohortNote } from '../common/facts.tsx';
import { ResultTables } from '../common/Table.tsx';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { PIN_LETTERS } from '../scatter/spots.ts';
import { ViewLink } from '../shell/ViewLink.tsx';
import type { Choices } from '../state/choices.ts';

export default function PinnedOneClass({ study, pins }: { study: Study; pins: Choices['pins'] }): ReactElement {
  const [positive, setPositive] = useState<0 | 1>(0);
  const { task, data } = study.provenance;
  const result = ONE_CLASS.of(study);
  const comparison = result && compareSetups(result, task, positive);
  const pinned = pins.map((pin, index) => {
    const setup = setupOfDesign(study.montage, pin);
    const row = comparison?.setups.find((other) => signatureOf(other) === signatureOf(setup));
    const fits = setup.channels.length > 0 && setup.channels.length <= MOST_CHANNELS;
    return { letter: PIN_LETTERS[index], setup, row, fits };
  });
  const scored = pinned.flatMap(({ letter, row }) => (row ? { letter, row } : []));
  const missing = pinned.filter(({ row, fits }) => fits && !row);
  const unfit = pinned.filter(({ fits }) => !fits).map(({ letter }) => letter);
  return (
    <>
      <p>
        What if only one class can be recorded? An autoencoder learns that class in each person, and flags all else
        (Ferrari et al. 2021).
      </p>
      <FirstCohortNote />
      {result && comparison && scored.length > 0 && (
        <>
          <div className="row wrap">
            <span className="muted">Trained on</span>
            <Segmented<'yes' | 'no'>
              label="Trained on"
              value={positive ? 'yes' : 'no'}
              options={{ yes: task.classNames[1], no: task.classNames[0] }}
              onChange={(side) => setPositive(side === 'yes' ? 1 : 0)}
            />
          </div>
          <ResultTables tables={[pinnedTable(result, comparison, scored, data.simulated)]} />
          <ViewLink to={{ view: 'evidence', questions: [oneClassExperiment.name] }}>See all methods</ViewLink>
        </>
      )}
      {unfit.length > 0 && (
        <p className="caption">
          The method takes 1 to {MOST_CHANNELS} channels, which leaves out {unfit.join(', ')}.
        </p>
      )}
      {missing.length > 0 && (
        <RunExperiment
          study={study}
          experiment={oneClassExperiment}
          options={{ setups: missing.map(({ setup }) => setup) }}
        >
          {`Score ${missing.map(({ letter }) => letter).join(', ')}`}
        </RunExperiment>
      )}
    </>
  );
}
