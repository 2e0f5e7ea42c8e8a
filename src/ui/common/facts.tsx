import type { ReactElement } from 'react';
import type { Study } from '../../study/study.ts';
import type { ComfortMeasure } from '../../tradeoff/comfort.ts';
import { type Battery, batteryHours } from '../../tradeoff/power.ts';
import { formatHours, formatMeasure, MEASURE_NAMES } from './format.ts';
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
