import { extent } from 'd3-array';
import type { ReactElement } from 'react';
import type { Figure } from '../../experiments/experiment.ts';
import { figure, type IntervalChart } from '../../study/query/answers.ts';
import { Chart } from '../common/Chart.tsx';
import { RocChart } from '../common/RocChart.tsx';

const ROW_HEIGHT = 26;

/** The values' range, with a little room at each end. */
function domainOf(values: number[]): [number, number] {
  const [least, most] = extent(values) as [number, number];
  const room = (most - least || 0.1) * 0.05;
  return [least - room, most + room];
}

export function Intervals({ chart }: { chart?: IntervalChart }): ReactElement | null {
  if (!chart?.rows.length) return null;
  const { title, none, rows } = chart;
  const ends = [...rows.flatMap(([, { low, high }]) => [low, high]), none ?? rows[0][1].value];
  const spoken = rows.map(
    ([name, { value, low, high }]) => `${name}: ${figure(value, 3)} (${figure(low, 3)} to ${figure(high, 3)})`,
  );
  return (
    <div className="intervals">
      <div className="caption" aria-hidden>
        {rows.map(([name], row) => (
          <p key={row} className="clip" title={name} style={{ lineHeight: `${ROW_HEIGHT}px` }}>
            {name}
          </p>
        ))}
      </div>
      <div className="interval-bars" style={{ height: ROW_HEIGHT * rows.length + 20 }}>
        <Chart
          label={`${title}. ${spoken.join('; ')}`}
          x={{ domain: domainOf(ends), ticks: 3 }}
          y={{ domain: [rows.length - 0.5, -0.5], ticks: rows.map((_, row) => row), format: () => '' }}
          margin={{ left: 12, right: 12, top: 0, bottom: 20 }}
        >
          {({ x, y, path }) => (
            <>
              {none !== undefined && (
                <path className="curve dashed" d={path([none, -0.5], [none, rows.length - 0.5])} />
              )}
              {rows.map(([, { value, low, high }], row) => (
                <g key={row}>
                  <path className="range-bar" d={path([low, row], [high, row])} />
                  <circle className="range-dot" cx={x(value)} cy={y(row)} r={4.5} />
                </g>
              ))}
            </>
          )}
        </Chart>
      </div>
      <p className="caption">{title}. Bars are 95% intervals.</p>
    </div>
  );
}

export function Plot({ of }: { of: Figure & { kind: 'roc' | 'pairs' } }): ReactElement {
  const domain = of.kind === 'pairs' ? domainOf(of.points.flat()) : null;
  return (
    <div className="figure">
      <h4>{of.title}</h4>
      {of.kind === 'roc' ? (
        <RocChart label={of.title} {...of} />
      ) : (
        <Chart label={of.title} x={{ domain: domain!, title: of.xTitle }} y={{ domain: domain!, title: of.yTitle }}>
          {({ x, y, path }) => (
            <>
              <path className="curve dashed" d={path([domain![0], domain![0]], [domain![1], domain![1]])} />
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
