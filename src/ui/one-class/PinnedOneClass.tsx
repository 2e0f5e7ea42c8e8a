import { type ReactElement, useState } from 'react';
import { compareSetups, fScoreDifference } from '../../experiments/one-class/comparison.ts';
import { describeChance, describeFolds, describeGaps, THRESHOLD_NOTE } from '../../experiments/one-class/describe.ts';
import { oneClassExperiment } from '../../experiments/one-class/experiments.ts';
import { ONE_CLASS } from '../../experiments/one-class/results.ts';
import { MOST_CHANNELS, setupOfDesign, signatureOf } from '../../experiments/one-class/setups.ts';
import type { Study } from '../../study/study.ts';
import { FirstCohortNote } from '../common/facts.tsx';
import { formatChange } from '../common/format.ts';
import { Table } from '../common/Table.tsx';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { PIN_LETTERS } from '../scatter/spots.ts';
import { ViewLink } from '../shell/ViewLink.tsx';
import type { Choices } from '../state/choices.ts';
import { Estimate, TrainedOn } from './parts.tsx';
import './one-class.css';

export default function PinnedOneClass({ study, pins }: { study: Study; pins: Choices['pins'] }): ReactElement {
  const [positive, setPositive] = useState<0 | 1>(0);
  const { task, data } = study.provenance;
  const result = ONE_CLASS.of(study);
  const comparison = result && compareSetups(result, task, positive);
  const pinned = pins.map((pin, index) => {
    const setup = setupOfDesign(study.montage, pin);
    const row = comparison?.setups.find((other) => signatureOf(other) === signatureOf(setup));
    return {
      letter: PIN_LETTERS[index],
      setup,
      row,
      fits: setup.channels.length > 0 && setup.channels.length <= MOST_CHANNELS,
    };
  });
  const scored = pinned.flatMap(({ letter, row }) => (row ? { letter, row } : []));
  const missing = pinned.filter(({ row, fits }) => fits && !row);
  const unfit = pinned.filter(({ fits }) => !fits).map(({ letter }) => letter);
  const subjects = result?.subjects.length ?? 0;
  return (
    <>
      <p>
        What if only one class can be recorded? An autoencoder learns that class in each person, and flags all else
        (Ferrari et al. 2021).
      </p>
      <FirstCohortNote />
      {result && comparison && scored.length > 0 && (
        <>
          <TrainedOn study={study} value={positive} onChange={setPositive} />
          <Table
            caption={`AUC, and F-score of ${comparison.positiveClass}${data.simulated ? ', on simulated recordings' : ''}`}
            titles={['Pin', 'AUC', 'F-score', `F minus ${scored[0].letter}`, 'Forest’s F']}
            rows={scored.map(({ letter, row }, index) => {
              const { value, low, high } = fScoreDifference(row, scored[0].row);
              const [auc, own, forest] = [row.methods.usad.auc, row.methods.usad.fScore, row.methods.forest.fScore].map(
                (estimate) => <Estimate of={estimate} subjects={subjects} />,
              );
              const change = index > 0 && (
                <>
                  {formatChange(value, 2)}{' '}
                  {subjects > 1 && (
                    <span className="caption">{`${formatChange(low, 2)} to ${formatChange(high, 2)}`}</span>
                  )}
                </>
              );
              return [letter, auc, own, change, forest];
            })}
          />
          <p className="caption">
            {[
              describeChance(comparison),
              describeFolds(result),
              THRESHOLD_NOTE,
              ...describeGaps({ ...result, mastoid: null, unscored: [] }),
            ].join(' ')}{' '}
            The study’s own AUC is on new people, so the two do not compare.{' '}
            <ViewLink to={{ view: 'evidence', questions: [oneClassExperiment.name] }}>See all methods</ViewLink>
          </p>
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
