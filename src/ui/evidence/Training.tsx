import type { ReactElement } from 'react';
import { unitsOf } from '../../study/provenance.ts';
import { type Answer, figureWithInterval } from '../../study/query/answers.ts';
import { ROC } from '../../study/schemas.ts';
import { firstCohortOf, type Study } from '../../study/study.ts';
import { formatScore } from '../common/format.ts';
import { LossChart } from '../common/LossChart.tsx';
import { RocChart } from '../common/RocChart.tsx';
import { rowNamed } from '../state/trade.ts';
import { Part } from './parts.tsx';

function curvesOf(study: Study): { name: string; truePositiveRates: number[]; row: number }[] {
  return (ROC.of(study) ?? []).map((curve) => ({ ...curve, row: rowNamed(study, curve.electrodes) }));
}

/** By the full cap, which was not picked for its score. */
export function answerTraining(study: Study): Answer {
  const { auc, aucLow, aucHigh } = study.scores;
  const cap = curvesOf(study).find(({ name, row }) => name === 'Full cap' && row >= 0);
  if (!cap) return ['See its curves.', 'The study has no score for the full cap, which would say.'];
  const interval = { value: auc[cap.row], low: aucLow[cap.row], high: aucHigh[cap.row] };
  return [
    interval.low > 0.5 ? 'Better than chance.' : 'Not clearly.',
    `With the full cap, its AUC on new ${unitsOf(study.provenance.protocol).people} is ${figureWithInterval(interval)}, where 0.5 is chance and 1 is perfect.`,
  ];
}

export function Training({ study: whole }: { study: Study }): ReactElement {
  const study = firstCohortOf(whole);
  const { task, protocol } = study.provenance;
  const [negative, positive] = task.classNames;
  return (
    <div className="figures">
      <Part title={protocol.kind === 'applied' ? 'ROC curves' : `ROC curves, on held-out ${unitsOf(protocol).many}`}>
        <div className="figure">
          <RocChart
            label="ROC curves"
            xTitle={`Share of ${negative} windows flagged`}
            yTitle={`Share of ${positive} windows found`}
            curves={curvesOf(study).map(({ name, row, truePositiveRates }) => ({
              name: `${name} ${formatScore(study, study.scores.auc[row] ?? NaN)}`,
              truePositiveRates,
            }))}
          />
        </div>
      </Part>
      <Part title="Training curves">
        <div className="figure">
          <LossChart losses={whole.models.map(({ losses }) => losses)} episodes={0} />
          <p className="caption">
            A line for each model, as a running mean. Every episode is another set of electrodes.
          </p>
        </div>
      </Part>
    </div>
  );
}
