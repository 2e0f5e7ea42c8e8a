import type { ReactElement } from 'react';
import { compareSetups, type Comparison, QUOTED_ONE_CLASS } from '../../experiments/one-class/comparison.ts';
import {
  describeChance,
  describeFolds,
  describeGaps,
  describeRecommendation,
  METHODS_NOTE,
  RULE_NOTE,
  setupTitle,
  usualClassOf,
} from '../../experiments/one-class/describe.ts';
import { oneClassExperiment } from '../../experiments/one-class/experiments.ts';
import { ONE_CLASS, type OneClass } from '../../experiments/one-class/results.ts';
import type { Study } from '../../study/study.ts';
import { plural } from '../common/format.ts';
import { Aside, show } from '../evidence/parts.tsx';
import { saveResults } from '../jobs/experiments.ts';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { useChoices } from '../state/history.ts';
import { useStudy } from '../state/studies.ts';
import { TrainedOn } from './parts.tsx';
import { SetupEditor } from './SetupEditor.tsx';
import { SetupTable } from './SetupTable.tsx';
import './one-class.css';

function Verdict({ comparison }: { comparison: Comparison }): ReactElement | undefined {
  const pick = comparison.setups.find(({ name }) => name === comparison.recommendation?.name);
  return (
    pick && (
      <p className="lead">
        <b>Recommended: {setupTitle(pick.name)}</b>, with {plural(pick.channels.length, 'channel')} and{' '}
        {pick.electrodesInHair || 'none'} of its {pick.electrodes.length} electrodes in hair.{' '}
        {describeRecommendation(comparison).join(' ')}
      </p>
    )
  );
}

function Scored({ study, result }: { study: Study; result: OneClass }): ReactElement {
  const { study: id, shown } = useChoices();
  const whole = useStudy()!;
  const { task, data } = study.provenance;
  const positive = ([0, 1] as const).find((side) => `${side}` === shown.class) ?? usualClassOf(task);
  const comparison = compareSetups(result, task, positive);
  const gaps = describeGaps(result, setupTitle).join(' ');
  const remove = (name: string): void =>
    void saveResults(id, whole, { oneClass: { ...result, setups: result.setups.filter((own) => own.name !== name) } });
  return (
    <>
      {comparison ? (
        <>
          <TrainedOn study={study} value={positive} onChange={(side) => show('class', `${side}`)} />
          <Verdict comparison={comparison} />
          <SetupTable comparison={comparison} simulated={data.simulated} onRemove={remove} />
          <p className="caption">
            <b>{gaps}</b> {describeFolds(result)} {describeChance(comparison)}{' '}
            <span className="strip">That is the dashed line, and the rings are people. </span>The study’s own AUCs are
            on new people, so the two do not compare.
          </p>
        </>
      ) : (
        <p className="muted">{gaps}</p>
      )}
      {result.subjects.length > 0 && (
        <SetupEditor key={JSON.stringify(result.setups.map(({ name }) => name))} {...{ study, result }} />
      )}
      {comparison && (
        <Aside name="methods" title="The methods, and the rule that recommends">
          <p className="muted lead">
            {METHODS_NOTE} {comparison.recommendation && RULE_NOTE}{' '}
            {comparison.setups.some(({ quoted }) => quoted) &&
              `${QUOTED_ONE_CLASS.source} That is “${setupTitle('wearable')}” here.`}
          </p>
        </Aside>
      )}
    </>
  );
}

export function SetupsPanel({ study }: { study: Study }): ReactElement {
  const result = ONE_CLASS.of(study);
  if (result) return <Scored key={study.provenance.task.id} {...{ study, result }} />;
  return (
    <>
      <p className="muted lead">
        Compares the six set-ups of Ferrari et al. with an autoencoder that is trained on one class, and recommends one.
      </p>
      <RunExperiment study={study} experiment={oneClassExperiment}>
        Compare the set-ups
      </RunExperiment>
    </>
  );
}
