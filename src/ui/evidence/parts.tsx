import type { ReactElement, ReactNode } from 'react';
import type { IntervalChart } from '../../study/query/answers.ts';
import { Chart } from '../common/Chart.tsx';
import { formatInterval } from '../common/format.ts';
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

/** The way to run an experiment, which steps back once there is a result. */
export function Running({ isDone, children }: { isDone: boolean; children: ReactNode }): ReactElement {
  const controls = <div className="part">{children}</div>;
  return isDone ? <More title="Run it again">{controls}</More> : controls;
}

const ROW_HEIGHT = 26;

export function Intervals({ chart: { title, none, rows } }: { chart: IntervalChart }): ReactElement {
  const ends = [...rows.flatMap(([, { low, high }]) => [low, high]), none ?? rows[0][1].value];
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const room = (most - least || 0.1) * 0.05;
  const label = `${title}. ${rows.map(([name, own]) => `${name}: ${formatInterval(own)}`).join('; ')}`;
  return (
    <div className="intervals">
      <div className="caption" aria-hidden>
        {rows.map(([name], row) => (
          <p key={row} className="clip" style={{ lineHeight: `${ROW_HEIGHT}px` }}>
            {name}
          </p>
        ))}
      </div>
      <div className="interval-bars" style={{ height: ROW_HEIGHT * rows.length + 20 }}>
        <Chart
          label={label}
          x={{ domain: [least - room, most + room], ticks: 4 }}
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
      <p className="caption">{title}, with its 95% interval</p>
    </div>
  );
}
