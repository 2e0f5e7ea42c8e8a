import { type ReactElement, useState } from 'react';
import { compareSetups, type Comparison, QUOTED_ONE_CLASS } from '../../experiments/one-class/comparison.ts';
import {
  describeChance,
  describeFolds,
  describeGaps,
  describeRecommendation,
  METHODS_NOTE,
  RULE_NOTE,
} from '../../experiments/one-class/describe.ts';
import { oneClassExperiment } from '../../experiments/one-class/experiments.ts';
import { ONE_CLASS, type OneClass } from '../../experiments/one-class/results.ts';
import { ALPHA } from '../../study/provenance.ts';
import type { Study } from '../../study/study.ts';
import { Panel } from '../common/controls.tsx';
import { FirstCohortNote } from '../common/facts.tsx';
import { plural } from '../common/format.ts';
import { saveResults } from '../jobs/experiments.ts';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { useChoices } from '../state/history.ts';
import { useStudy } from '../state/studies.ts';
import { TrainedOn } from './parts.tsx';
import { SetupEditor } from './SetupEditor.tsx';
import { SetupTable } from './SetupTable.tsx';
import '../evidence/evidence.css';
import './one-class.css';

const TITLE = 'Set-ups, trained on one class';

function Verdict({ comparison }: { comparison: Comparison }): ReactElement | undefined {
  const pick = comparison.setups.find(({ name }) => name === comparison.recommendation?.name);
  return (
    pick && (
      <div className="pair">
        <div className="stack">
          <p className="verdict-sentence">
            Recommended: {pick.name}, with {plural(pick.channels.length, 'channel')} and{' '}
            {pick.electrodesInHair || 'none'} of its {pick.electrodes.length} electrodes in hair.
          </p>
          <p className="caption">{RULE_NOTE}</p>
        </div>
        <p>{describeRecommendation(comparison).join(' ')}</p>
      </div>
    )
  );
}

function Scored({ study, result }: { study: Study; result: OneClass }): ReactElement {
  const { study: id } = useChoices();
  const whole = useStudy()!;
  const { task, data } = study.provenance;
  const [positive, setPositive] = useState<0 | 1>(task.id === ALPHA ? 1 : 0);
  const comparison = compareSetups(result, task, positive);
  const gaps = describeGaps(result).join(' ');
  const remove = (name: string): void =>
    void saveResults(id, whole, { oneClass: { ...result, setups: result.setups.filter((own) => own.name !== name) } });
  return (
    <Panel
      title={TITLE}
      className="card one-class"
      tools={comparison && <TrainedOn study={study} value={positive} onChange={setPositive} />}
    >
      {comparison ? (
        <>
          <FirstCohortNote />
          <Verdict comparison={comparison} />
          <SetupTable comparison={comparison} simulated={data.simulated} onRemove={remove} />
          <div className="pair caption">
            <p>
              <b>{gaps}</b> {describeFolds(result)} {describeChance(comparison)}{' '}
              <span className="strip">That is the dashed line, and the rings are people. </span>The devices below are
              scored on new people, by another model.
            </p>
            <p>
              {METHODS_NOTE} {comparison.setups.some(({ quoted }) => quoted) && QUOTED_ONE_CLASS.source}
            </p>
          </div>
        </>
      ) : (
        <p className="muted">{gaps}</p>
      )}
      {result.subjects.length > 0 && (
        <SetupEditor key={JSON.stringify(result.setups.map(({ name }) => name))} {...{ study, result }} />
      )}
    </Panel>
  );
}

/** An alpha study always has the panel. Another has it once some of its designs have been scored. */
export function SetupsPanel({ study }: { study: Study }): ReactElement | null {
  const result = ONE_CLASS.of(study);
  const isAlpha = study.provenance.task.id === ALPHA;
  if (result && (isAlpha || result.setups.length > 0))
    return <Scored key={study.provenance.task.id} {...{ study, result }} />;
  if (!isAlpha) return null;
  return (
    <Panel title={TITLE} className="card one-class">
      {study.models.length === 0 ? (
        <p className="muted" role="status">
          Loading the set-ups…
        </p>
      ) : (
        <>
          <p className="muted lead">
            Compares the six set-ups of Ferrari et al. with an autoencoder that is trained on one class, and recommends
            one.
          </p>
          <RunExperiment study={study} experiment={oneClassExperiment}>
            Compare the set-ups
          </RunExperiment>
        </>
      )}
    </Panel>
  );
}
