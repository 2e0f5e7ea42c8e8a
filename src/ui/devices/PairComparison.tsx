import { min } from 'd3-array';
import type { ReactElement } from 'react';
import type { Device } from '../../scalp/devices.ts';
import { unitsOf } from '../../study/provenance.ts';
import { compareDevices, type DeviceComparison, NOTABLE_DIFFERENCE } from '../../study/query/device-comparison.ts';
import type { Study } from '../../study/study.ts';
import { listOf } from '../../study/words.ts';
import { Chart } from '../common/Chart.tsx';
import { Panel, Select } from '../common/controls.tsx';
import { plural } from '../common/format.ts';
import { useScores } from '../state/analysis.ts';
import { choose, useChoices } from '../state/history.ts';

type Subjects = DeviceComparison['subjects'];

const MOST_NAMED = 8;
const FEW_WINDOWS = 20;

function SubjectChart({ subjects, person }: { subjects: Subjects; person: string }): ReactElement {
  const lowest = min(subjects, ({ first, second }) => Math.min(first, second, 0.5))!;
  return (
    <Chart
      label={`Each ${person}’s AUC with the two devices`}
      x={{ domain: [-0.5, subjects.length - 0.5], ticks: [] }}
      y={{
        domain: [lowest, 1],
        ticks: [0, 0.25, 0.5, 0.75, 1].filter((tick) => tick >= lowest),
        format: (auc) => auc.toFixed(2),
      }}
      margin={{ left: 30, right: 0, top: 6, bottom: 48 }}
    >
      {({ x, y }) =>
        subjects.map(({ id, first, second, windows }, index) => (
          <g key={id} transform={`translate(${x(index)} 0)`}>
            <title>{`${id}: ${first.toFixed(2)} and ${second.toFixed(2)}, on ${plural(windows, 'window')}`}</title>
            <line className="link-line" y1={y(first)} y2={y(second)} />
            <circle className="second" cy={y(second)} r={4.25} />
            <circle className="first" cy={y(first)} r={3} />
            {x(1) - x(0) > 11 && (
              <text transform={`translate(3 ${y(lowest) + 11}) rotate(-60)`} textAnchor="end">
                {id.slice(-8)}
              </text>
            )}
          </g>
        ))
      }
    </Chart>
  );
}

function describeLeads(device: Device, ahead: Subjects, person: string): string {
  const named = ahead
    .slice(0, MOST_NAMED)
    .map(({ id, windows }) => (windows < FEW_WINDOWS ? `${id} (only ${plural(windows, 'window')})` : id));
  const who = listOf(ahead.length > MOST_NAMED ? [...named, `${ahead.length - MOST_NAMED} more`] : named);
  const lead = `${device.name} is ahead by ${NOTABLE_DIFFERENCE} or more`;
  return who ? `${lead} for ${who}.` : `There is no ${person} for whom ${lead}.`;
}

export function PairComparison({ study, devices }: { study: Study; devices: readonly Device[] }): ReactElement {
  const choices = useChoices();
  const [first, second] = [choices.first, choices.second].map((id) => devices.find((device) => device.id === id)!);
  const scores = useScores(study, [first.electrodes, second.electrodes]);
  const [a, b] = [first, second].map(({ name, electrodes }, i) => ({
    name,
    score: scores[i] ?? { electrodes, reason: 'Scoring…' },
  }));
  const { sentence, subjects, morePeople } = compareDevices(study, a, b);
  const [finding, outlook] =
    morePeople?.more === 0 ? [sentence] : [sentence.replace(` ${morePeople?.sentence}`, ''), morePeople?.sentence];
  const options = Object.fromEntries(devices.map(({ id, name }) => [id, name]));
  const { person } = unitsOf(study.provenance.protocol);
  const leads = (sign: number): Subjects =>
    subjects.filter(({ first, second }) => sign * (first - second) >= NOTABLE_DIFFERENCE - 1e-9);
  return (
    <Panel title="Two devices, side by side" className="card">
      <div className="pair">
        <div className="stack">
          <div className="row wrap screen-only">
            <Select label="First device" value={first.id} options={options} onChange={(id) => choose({ first: id })} />
            <span className="muted">against</span>
            <Select
              label="Second device"
              value={second.id}
              options={options}
              onChange={(id) => choose({ second: id })}
            />
          </div>
          <p className="verdict-sentence" role="status">
            {finding}
          </p>
          {outlook && <p>{outlook}</p>}
          {subjects.length > 0 && (
            <p className="muted">
              {describeLeads(first, leads(1), person)} {describeLeads(second, leads(-1).reverse(), person)} One {person}
              ’s figure is rough.
            </p>
          )}
        </div>
        {subjects.length > 0 && (
          <div className="by-person">
            <p className="row wrap caption">
              AUC for each {person} <i className="dot first" /> {first.name} <i className="dot second" /> {second.name}
            </p>
            <SubjectChart {...{ subjects, person }} />
          </div>
        )}
      </div>
    </Panel>
  );
}
