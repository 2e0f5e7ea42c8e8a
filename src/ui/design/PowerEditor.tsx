import type { ReactElement } from 'react';
import {
  ARTIFACT_MICROJOULES,
  artifactMw,
  type Battery,
  DEFAULT_BATTERY,
  DEFAULT_POWER,
  type PowerModel,
  WHY_POWER_DIFFERS,
} from '../../tradeoff/power.ts';
import { Checkbox, Segmented } from '../common/controls.tsx';
import { NumberField } from '../common/fields.tsx';
import type { Choices } from '../state/choices.ts';
import { choose } from '../state/history.ts';

const powerFields = ({ per }: PowerModel): [Exclude<keyof PowerModel, 'per'>, string][] => [
  ['computeMw', 'Computing (mW)'],
  ['perElectrodeMw', `Each ${per} (mW)`],
  ['perConverterMw', 'Each converter (mW)'],
  ['electrodesPerConverter', `${per === 'channel' ? 'Channels' : 'Electrodes'} to a converter`],
];
const BATTERY_FIELDS: [keyof Battery, string][] = [
  ['capacityMah', 'Battery capacity (mAh)'],
  ['volts', 'Battery voltage (V)'],
];

function ArtifactEnergy({ power }: { power: PowerModel }): ReactElement {
  const included = power.artifactMicrojoules > 0;
  const set = (artifactMicrojoules: number, gesture?: string): void =>
    choose({ power: { ...power, artifactMicrojoules } }, gesture);
  return (
    <>
      <Checkbox checked={included} onChange={(on) => set(on ? ARTIFACT_MICROJOULES : 0)}>
        Include an artifact detector
      </Checkbox>
      {included && (
        <>
          <label className="row spread">
            Each decision (µJ)
            <NumberField
              label="Each decision (µJ)"
              value={power.artifactMicrojoules}
              min={0.001}
              onChange={(value) => set(value, 'artifactMicrojoules')}
            />
          </label>
          <p className="caption">
            One decision a second adds <b>{Number(artifactMw(power).toPrecision(3))} mW</b>. The {ARTIFACT_MICROJOULES}{' '}
            µJ is quoted from Ingolfsson et al. 2022, for four channels on a Mr. Wolf processor.
          </p>
        </>
      )}
    </>
  );
}

export default function PowerEditor({ choices: { power, battery } }: { choices: Choices }): ReactElement {
  return (
    <>
      <Segmented
        label="What power is charged for"
        value={power.per}
        options={{ electrode: 'By electrode', channel: 'By channel' }}
        onChange={(per) => choose({ power: { ...power, per } })}
      />
      <p className="caption">{WHY_POWER_DIFFERS}</p>
      {powerFields(power).map(([key, label]) => (
        <label key={key} className="row spread">
          {label}
          <NumberField
            label={label}
            value={power[key]}
            {...(key === 'electrodesPerConverter' && { min: 1, step: 1 })}
            onChange={(value) => choose({ power: { ...power, [key]: value } }, key)}
          />
        </label>
      ))}
      {BATTERY_FIELDS.map(([key, label]) => (
        <label key={key} className="row spread">
          {label}
          <NumberField
            label={label}
            value={battery[key]}
            min={0.1}
            onChange={(value) => choose({ battery: { ...battery, [key]: value } }, key)}
          />
        </label>
      ))}
      <p className="caption">
        The power defaults are quoted from the FETCH paper: an X-HEEP processor and ADS1298 converters.
      </p>
      <ArtifactEnergy power={power} />
      <button type="button" onClick={() => choose({ power: DEFAULT_POWER, battery: DEFAULT_BATTERY })}>
        Restore the defaults
      </button>
    </>
  );
}
