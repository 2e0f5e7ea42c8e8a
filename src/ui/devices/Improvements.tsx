import type { ReactElement } from 'react';
import type { DeviceScore, Improvement } from '../../study/query/device-report.ts';
import { formatChange, formatChangeInterval, formatMeasure } from '../common/format.ts';
import { ViewLink } from '../shell/ViewLink.tsx';
import { useNamer } from '../state/preferences.ts';

/** Only the changes that hold up against the number that were tried. */
export function Improvements({ score }: { score: DeviceScore }): ReactElement {
  const name = useNamer();
  const list = (electrodes: string[]): string => electrodes.map(name).join(', ');
  const kinds: [string, Improvement | null, (step: Improvement) => string][] = [
    ['Best move', score.bestMove, ({ removed, added }) => `${list(removed)} to ${list(added)}`],
    ['Best addition', score.bestAddition, ({ added }) => list(added)],
    [
      'As good for less',
      score.cheapestAsGood,
      ({ electrodes, powerMw }) => `${list(electrodes)} (${formatMeasure('power', powerMw)})`,
    ],
  ];
  const steps = kinds.flatMap(([title, step, describe]) =>
    step?.supported ? { ...step, difference: step.judgement!.interval, title, text: describe(step) } : [],
  );
  if (steps.length === 0)
    return <p className="improvements muted">No change is clearly better, or clearly as good for less.</p>;
  return (
    <dl className="improvements">
      {steps.map(({ title, text, electrodes, difference }) => (
        <div key={title}>
          <dt>{title}</dt>
          <dd>
            <ViewLink to={{ view: 'design', design: electrodes }}>{text}</ViewLink>
          </dd>
          <dd title={`95% interval ${formatChangeInterval(difference)}`}>
            {formatChange(difference.value)}{' '}
            <span className="muted">± {(difference.high - difference.value).toFixed(3)}</span>
          </dd>
        </div>
      ))}
    </dl>
  );
}
