import { extent } from 'd3-array';
import type { ReactElement, ReactNode } from 'react';
import { figure, type IntervalChart } from '../../study/query/answers.ts';
import { Chart } from '../common/Chart.tsx';
import { More } from '../common/More.tsx';
import { choose, currentChoices, useChoices } from '../state/history.ts';

/** Changes what a control within a question shows. An empty value is its default. */
export function show(key: string, value: string): void {
  choose({ shown: { ...currentChoices().shown, [key]: value } });
}

/** One of several parts of an open question. */
export function Part({
  title,
  tools,
  children,
}: {
  title: string;
  tools?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <section className="part" aria-label={title}>
      <div className="row wrap spread">
        <h4>{title}</h4>
        {tools}
      </div>
      {children}
    </section>
  );
}

/** A further step back within a question. The link keeps it under `name`. */
export function Aside({ name, title, children }: { name: string; title: string; children: ReactNode }): ReactElement {
  const { shown } = useChoices();
  return (
    <More title={title} open={shown[name] === '1'} onToggle={(open) => show(name, open ? '1' : '')}>
      <div className="part">{children}</div>
    </More>
  );
}

const ROW_HEIGHT = 26;

/** The values' range, with a little room at each end. */
export function domainOf(values: number[]): [number, number] {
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
      <p className="caption">{title}</p>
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
          x={{ domain: domainOf(ends), ticks: 4 }}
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
    </div>
  );
}
