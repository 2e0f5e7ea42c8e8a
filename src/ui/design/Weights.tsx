import { Ellipsis } from 'lucide-react';
import type { ReactElement } from 'react';
import type { ComfortMeasure } from '../../tradeoff/comfort.ts';
import { DEFAULT_WEIGHTS, type Weights } from '../../tradeoff/cost.ts';
import { IconButton, Segmented, Select } from '../common/controls.tsx';
import { NumberField } from '../common/fields.tsx';
import { Popover } from '../common/Popover.tsx';
import type { Choices } from '../state/choices.ts';
import { choose } from '../state/history.ts';

const PRESETS: Record<string, Weights> = {
  Balanced: DEFAULT_WEIGHTS,
  Detection: [40, 0.02, 0.2],
  Battery: [10, 0.4, 0.2],
  Comfort: [10, 0.02, 4],
};
const SLIDERS = [
  { name: 'Detection', most: 50, step: 0.5 },
  { name: 'Low power', most: 0.5, step: 0.005 },
  { name: 'Comfort', most: 5, step: 0.05 },
];
const COMFORTS: Record<ComfortMeasure, string> = {
  diameter: 'diameter',
  wire: 'wire length',
  hair: 'electrodes in hair',
};

const setWeight = (weights: Weights, index: number, value: number): void =>
  choose({ weights: weights.with(index, value) as unknown as Weights }, `weight ${index}`);

function WeightOptions({ choices: { weights, comfort, x, y } }: { choices: Choices }): ReactElement {
  const preset = Object.keys(PRESETS).find((name) => PRESETS[name].join() === weights.join()) ?? '';
  return (
    <Popover
      label="Weight options"
      align="end"
      className="stack options"
      trigger={<IconButton icon={Ellipsis} label="Weight options" />}
    >
      <Segmented
        label="Presets"
        value={preset}
        options={Object.fromEntries(Object.keys(PRESETS).map((name) => [name, name]))}
        onChange={(name) => choose({ weights: PRESETS[name] })}
      />
      {SLIDERS.map(({ name }, index) => (
        <label key={name} className="row spread">
          {name}
          <NumberField
            label={`${name} as a number`}
            value={weights[index]}
            onChange={(value) => setWeight(weights, index, value)}
          />
        </label>
      ))}
      <label className="row spread">
        Comfort by
        <Select
          label="Comfort by"
          value={comfort}
          options={COMFORTS}
          onChange={(next) => choose({ comfort: next, x: x === comfort && y !== next ? next : x })}
        />
      </label>
      <p className="caption">
        The top pick has the lowest penalty: missed detection (1 − AUC), power in mW and discomfort from 0 to 1, each
        times its weight. “Balanced” has the weights of Amirshahi et al. (2024).
      </p>
    </Popover>
  );
}

export function WeightSliders({ choices }: { choices: Choices }): ReactElement {
  return (
    <section className="weights" aria-label="Weights">
      <div className="row spread">
        <h3>What matters to you?</h3>
        <WeightOptions choices={choices} />
      </div>
      {SLIDERS.map(({ name, most, step }, index) => (
        <label key={name}>
          {name}
          <input
            type="range"
            aria-label={`${name} weight`}
            min={0}
            max={most}
            step={step}
            value={choices.weights[index]}
            onChange={({ target }) => setWeight(choices.weights, index, target.valueAsNumber)}
          />
        </label>
      ))}
    </section>
  );
}
