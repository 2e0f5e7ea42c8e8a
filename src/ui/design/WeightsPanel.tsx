import type { ReactElement } from 'react';
import type { ComfortMeasure } from '../../tradeoff/comfort.ts';
import { DEFAULT_WEIGHTS, type Weights } from '../../tradeoff/cost.ts';
import { Panel, Segmented, Select } from '../common/controls.tsx';
import { NumberField } from '../common/fields.tsx';
import type { Choices } from '../state/choices.ts';
import { choose } from '../state/history.ts';
import { PowerEditor } from './PowerEditor.tsx';

const PRESETS: Record<string, Weights> = {
  Paper: DEFAULT_WEIGHTS,
  Detection: [40, 0.02, 0.2],
  Battery: [10, 0.4, 0.2],
  Comfort: [10, 0.02, 4],
};

const SLIDERS = [
  { name: 'Detection', most: 50, step: 0.5 },
  { name: 'Power', most: 0.5, step: 0.005 },
  { name: 'Comfort', most: 5, step: 0.05 },
];

const COMFORTS: Record<ComfortMeasure, string> = {
  diameter: 'diameter',
  wire: 'wire length',
  hair: 'electrodes in hair',
};

export function WeightsPanel({ choices }: { choices: Choices }): ReactElement {
  const { weights, comfort, x, y } = choices;
  const preset = Object.keys(PRESETS).find((name) => PRESETS[name].join() === weights.join()) ?? '';
  const presets = (
    <Segmented
      label="Presets"
      value={preset}
      options={Object.fromEntries(Object.keys(PRESETS).map((name) => [name, name]))}
      onChange={(name) => choose({ weights: PRESETS[name] })}
    />
  );
  return (
    <Panel title="Weights" tools={presets}>
      <div className="sliders">
        {SLIDERS.map(({ name, most, step }, index) => {
          const set = (value: number): void =>
            choose({ weights: weights.with(index, value) as unknown as Weights }, `weight ${index}`);
          return (
            <div key={name}>
              <label htmlFor={`weight-${index}`}>
                <i className={`swatch part-${index}`} /> {name}
              </label>
              <input
                id={`weight-${index}`}
                type="range"
                aria-label={`${name} weight`}
                min={0}
                max={most}
                step={step}
                value={weights[index]}
                onChange={({ target }) => set(target.valueAsNumber)}
              />
              <NumberField label={`${name} as a number`} value={weights[index]} onChange={set} />
            </div>
          );
        })}
      </div>
      <div className="row spread">
        <span className="row">
          <span className="muted">Comfort by</span>
          <Select
            label="Comfort by"
            value={comfort}
            options={COMFORTS}
            onChange={(next) => choose({ comfort: next, x: x === comfort && y !== next ? next : x })}
          />
        </span>
        <PowerEditor choices={choices} />
      </div>
    </Panel>
  );
}
