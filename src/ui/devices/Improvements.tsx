import type { ReactElement } from 'react';
import type { DeviceScore, Improvement } from '../../study/query/device-report.ts';
import { formatChange, formatChangeInterval, formatMeasure } from '../common/format.ts';
import { ViewLink } from '../shell/ViewLink.tsx';
import { useNamer } from '../state/preferences.ts';

export function Improvements({ score }: { score: DeviceScore }): ReactElement {
  const name = useNamer();
  const list = (electrodes: string[]): string => electrodes.map(name).join(', ');
  const rows: [string, Improvement | null, (step: Improvement) => string, string][] = [
    ['Best move', score.bestMove, ({ removed, added }) => `${list(removed)} to ${list(added)}`, 'No scored move helps'],
    ['Best addition', score.bestAddition, ({ added }) => list(added), 'No scored addition helps'],
    [
      'As good for less',
      score.cheapestAsGood,
      ({ electrodes, powerMw }) => `${list(electrodes)} (${formatMeasure('power', powerMw)})`,
      'No smaller scored layout does as well',
    ],
  ];
  return (
    <div className="improvements">
      <h3>What would improve it</h3>
      <dl>
        {rows.map(([title, step, describe, none]) => (
          <div key={title}>
            <dt>{title}</dt>
            <dd>
              {step ? (
                <ViewLink to={{ view: 'design', design: step.electrodes }}>{describe(step)}</ViewLink>
              ) : (
                <span className="muted">{none}</span>
              )}
            </dd>
            {step?.difference && (
              <dd title={`95% interval ${formatChangeInterval(step.difference)}`}>
                {formatChange(step.difference.value)}{' '}
                <span className="muted">± {((step.difference.high - step.difference.low) / 2).toFixed(3)}</span>
              </dd>
            )}
          </div>
        ))}
      </dl>
    </div>
  );
}
