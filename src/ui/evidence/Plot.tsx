import type { ReactElement } from 'react';
import type { Figure } from '../../experiments/experiment.ts';
import { Chart } from '../common/Chart.tsx';
import { RocChart } from '../common/RocChart.tsx';
import { domainOf } from './parts.tsx';

export function Plot({ of }: { of: Figure & { kind: 'roc' | 'pairs' } }): ReactElement {
  const domain = domainOf(of.kind === 'pairs' ? of.points.flat() : [0, 1]);
  return (
    <div className="figure">
      <h4>{of.title}</h4>
      {of.kind === 'roc' ? (
        <RocChart label={of.title} {...of} />
      ) : (
        <Chart label={of.title} x={{ domain, title: of.xTitle }} y={{ domain, title: of.yTitle }}>
          {({ x, y, path }) => (
            <>
              <path className="curve dashed" d={path([domain[0], domain[0]], [domain[1], domain[1]])} />
              {of.points.map(([across, up], index) => (
                <circle key={index} className="design-dot" cx={x(across)} cy={y(up)} r={3.5} />
              ))}
            </>
          )}
        </Chart>
      )}
    </div>
  );
}
