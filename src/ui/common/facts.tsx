import type { ReactElement } from 'react';
import { cohortScores } from '../../study/query/cohorts.ts';
import type { Study } from '../../study/study.ts';
import type { ComfortMeasure } from '../../tradeoff/comfort.ts';
import { type Battery, batteryHours } from '../../tradeoff/power.ts';
import { useStudy } from '../state/studies.ts';
import { formatHours, formatInterval, formatMeasure, formatScore, MEASURE_NAMES } from './format.ts';
import { Term } from './Term.tsx';

/** Says which AUC a headline figure is. */
export function AucCaption({ study }: { study: Study }): ReactElement {
  return (
    <span className="caption">
      <Term of="auc">{study.validationScores ? 'Test AUC' : 'AUC'}</Term>
      {study.provenance.data.simulated && ', simulated'}
    </span>
  );
}

interface Props {
  powerMw: number;
  battery: Battery;
  comforts: (readonly [ComfortMeasure, number])[];
}

/** What a set of electrodes is like to wear: its power, its battery life and its size. */
export function WearFacts({ powerMw, battery, comforts }: Props): ReactElement {
  const facts = [
    ['power', 'Power', formatMeasure('power', powerMw)] as const,
    ['battery', 'Battery life', formatHours(batteryHours(powerMw, battery))] as const,
    ...comforts.map(([measure, value]) => [measure, MEASURE_NAMES[measure], formatMeasure(measure, value)] as const),
  ];
  return (
    <dl className="facts">
      {facts.map(([term, title, value]) => (
        <div key={term}>
          <dt>
            <Term of={term}>{title}</Term>
          </dt>
          <dd data-fact={term}>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A design's AUC in each of several cohorts. An overview knows only their names. */
export function CohortFacts({ study, row }: { study: Study; row: number }): ReactElement | null {
  const { cohorts = [] } = study.provenance;
  if (cohorts.length < 2) return null;
  const scores = cohortScores(study, row);
  return (
    <dl className="cohort-facts caption">
      {cohorts.map(({ data: { name } }, cohort) => {
        const auc = scores[cohort]?.auc;
        return (
          <div key={name} title={`${name}${auc ? `: AUC ${formatInterval(auc)}` : ''}`}>
            <dt className="clip">{name}</dt>
            <dd>{auc ? <b>{formatScore(study, auc.value)}</b> : auc === null ? 'not recorded' : '…'}</dd>
          </div>
        );
      })}
    </dl>
  );
}

/** Says whose recordings the experiments use, where the open study has several cohorts. */
export function FirstCohortNote(): ReactElement | null {
  const cohorts = useStudy()?.provenance.cohorts ?? [];
  if (cohorts.length < 2) return null;
  return <p className="muted">Experiments use the first cohort alone: {cohorts[0].data.name}.</p>;
}
