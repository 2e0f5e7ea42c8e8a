import type { ReactElement } from 'react';
import type { Score } from '../../study/layouts.ts';
import {
  type Battery,
  batteryHours,
  powerMw,
  RADIO_NANOJOULES_PER_BIT,
  radioMw,
  SAMPLE_BITS,
} from '../../tradeoff/power.ts';
import { NumberField } from '../common/fields.tsx';
import { formatHours, formatMeasure } from '../common/format.ts';
import { choose } from '../state/history.ts';
import type { Trade } from '../state/trade.ts';
import { Part } from './Part.tsx';

const FIELDS: [key: keyof Battery, label: string, unit: string][] = [
  ['capacityMah', 'Battery capacity (mAh)', 'mAh'],
  ['volts', 'Battery voltage (V)', 'V'],
];

export function BatteryPart({ trade, score, rateHz }: { trade: Trade; score: Score; rateHz: number }): ReactElement {
  const { power, battery } = trade.choices;
  const drawMw = powerMw(score.electrodes.length, score.channels.length, power, trade.study.montage);
  const uses: [fact: string, title: string, mw: number][] = [
    ['battery', 'Deciding on the device, no radio', drawMw],
    ['battery-with-radio', 'Also streaming over Bluetooth LE', drawMw + radioMw(score.channels.length, rateHz)],
  ];
  const fields = FIELDS.map(([key, label, unit]) => (
    <label key={key} className="row">
      <NumberField
        label={label}
        value={battery[key]}
        min={0.1}
        onChange={(value) => choose({ battery: { ...battery, [key]: value } }, key)}
      />
      {unit}
    </label>
  ));
  return (
    <Part title="Battery" basis="modelled, at most" tools={fields}>
      <dl className="battery-hours">
        {uses.map(([fact, title, mw]) => (
          <div key={fact}>
            <dt className="muted">{title}</dt>
            <dd>
              <strong data-fact={fact}>{formatHours(batteryHours(mw, battery))}</strong> at {formatMeasure('power', mw)}
            </dd>
          </div>
        ))}
      </dl>
      <p className="caption">
        The radio is an nRF52840 at {Math.round(RADIO_NANOJOULES_PER_BIT)} nJ a bit, sending {SAMPLE_BITS} bits a
        channel at {rateHz} Hz.
      </p>
    </Part>
  );
}
