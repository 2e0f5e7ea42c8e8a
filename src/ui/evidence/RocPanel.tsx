import type { ReactElement } from 'react';
import { unitsOf } from '../../study/plan/protocol.ts';
import { ROC } from '../../study/schemas.ts';
import type { Study } from '../../study/study.ts';
import { Chart, linePath } from '../common/Chart.tsx';
import { Panel } from '../common/controls.tsx';
import { formatAuc } from '../common/format.ts';
import { rowNamed } from '../state/trade.ts';

export function RocPanel({ study }: { study: Study }): ReactElement {
  const curves = ROC.of(study) ?? [];
  const [negative, positive] = study.provenance.task.classNames;
  return (
    <Panel
      title={
        study.provenance.protocol.kind === 'applied'
          ? 'ROC curves'
          : `ROC curves, on held-out ${unitsOf(study.provenance.protocol).many}`
      }
      className="card figure"
    >
      <Chart
        label="ROC curves"
        xDomain={[0, 1]}
        yDomain={[0, 1]}
        xTitle={`Share of ${negative} windows flagged`}
        yTitle={`Share of ${positive} windows found`}
      >
        {(x, y) => (
          <>
            <path className="rule" d={`M${x(0)} ${y(0)}L${x(1)} ${y(1)}`} />
            {curves.map(({ name, truePositiveRates: rates }, index) => (
              <path
                key={name}
                className={`curve series-${index}`}
                d={linePath([[0, 0], ...rates.map((rate, step) => [step / (rates.length - 1), rate] as const)], x, y)}
              />
            ))}
          </>
        )}
      </Chart>
      <ul className="legend">
        {curves.map(({ name, electrodes }, index) => (
          <li key={name}>
            <svg width={22} height={16} aria-hidden>
              <path d="M0 8H22" className={`curve series-${index}`} />
            </svg>
            {name} {formatAuc(study.scores.auc[rowNamed(study, electrodes)] ?? NaN)}
          </li>
        ))}
      </ul>
    </Panel>
  );
}
