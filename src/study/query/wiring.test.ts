import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { deviceWithId, layoutOf, readDevice } from '../../scalp/devices.ts';
import { electrodesForDesign, withoutElectrodes } from '../../scalp/layout.ts';
import { DEFAULT_BATTERY, DEFAULT_POWER } from '../../tradeoff/power.ts';
import { readStudy } from '../file/study-file.ts';
import { LAYOUTS } from '../layouts.ts';
import { scoreLayouts } from '../run/score-layouts.ts';
import { compareDevices } from './device-comparison.ts';
import { reportDevice } from './device-report.ts';
import { heldScore, plainestLayout, scoreSets } from './scores.ts';

const study = readStudy(readFileSync('models/seizure.eegstudy'), 'seizure');
const scoreOf = async (text) => (await scoreSets(study, [text.split(',')]))[0];
const GLASSES = ['F7', 'F8', 'T7', 'T8'];
const ACROSS = ['F7-F8', 'T7-T8'];

test('a device’s id holds its wiring, in any case and with old names', () => {
  const device = readDevice('f8-t4, F7-T3,T7,t3-f7:Mine');
  expect(device).toEqual({ id: 'F8-T8,T7-F7:Mine', name: 'Mine', electrodes: GLASSES, layout: ['F8-T8', 'T7-F7'] });
  expect(deviceWithId(device.id)).toEqual(device);
  expect(layoutOf(readDevice('F7-T7'))).toEqual(['F7-T7']);
  expect(['F7-F7', 'T3-T7', 'F7-', 'F7-T7-P7', 'F7-X9'].map((id) => deviceWithId(id))).toEqual(Array(5).fill(null));
  expect(withoutElectrodes(['F7-T7', 'F8-T8'], ['T8'])).toEqual(['F7-T7', 'F8']);
});

test('a wiring that the table or a stored device scored is answered from there, and no other is', async () => {
  expect(heldScore(study, ['T7-F7', 'F8-T8']).auc).toEqual(heldScore(study, GLASSES).auc);
  const insight = heldScore(study, readDevice('insight').electrodes);
  expect(heldScore(study, insight.channels).auc).toEqual(insight.auc);
  expect(heldScore(study, ACROSS)).toBeNull();
  expect((await scoreOf('F7-T7,P7')).auc).toEqual(heldScore(study, ['F7', 'T7', 'P7']).auc);
  expect([['F8-T8', 'T7-F7'], ACROSS].map((layout) => plainestLayout(study, layout))).toEqual([GLASSES, ACROSS]);
  expect(heldScore({ ...study, results: {} }, ACROSS).reason).toMatch(/did not score that wiring/);
});

test('a stored device with a drawn wiring does not answer for its bare electrodes', async () => {
  const layout = ['F7-F8', 'F8-Cz'];
  const devices = await scoreLayouts(study, [layout, ['F7-FT7', 'F8-FT8']]);
  const stored = { ...study, results: { [LAYOUTS.key]: { ...LAYOUTS.of(study), devices } } };
  expect(heldScore(stored, layout).auc).toEqual(devices[0].auc);
  expect(heldScore(stored, ['F7-FT7', 'F8-FT8']).reason).toBe(devices[1].reason);
  for (const { electrodes } of devices) expect(heldScore(stored, electrodes)).toBeNull();
});

test('a drawn device is reported, charged and compared by its own channels', async () => {
  const device = readDevice('F7-F8,T7-T8,F7-T7');
  const score = await scoreOf(device.layout.join());
  const report = reportDevice(study, device, score, { ...DEFAULT_POWER, per: 'channel' }, DEFAULT_BATTERY);
  expect(report).toMatchObject({ powerMw: 8.1, score: { channels: ['F7-F8', 'F7-T7', 'T7-T8'], inTable: false } });
  const glasses = { name: 'e-Glass', score: heldScore(study, GLASSES) };
  expect(compareDevices(study, glasses, { name: 'Drawn', score }).difference).not.toBeNull();
  expect(compareDevices(study, glasses, { name: 'Same', score: await scoreOf('F7-T7,F8-T8') }).difference).toBeNull();
});

test('a pair on each side is refused only for its own channels, and crosses the head only if drawn so', async () => {
  for (const layout of ['F7-FT7,F8-FT8', 'F7,FT7,F8,FT8'])
    expect((await scoreOf(layout)).reason).toMatch(/^The recordings cannot tell what F7-FT7 and F8-FT8 would/);
  expect((await scoreOf(ACROSS.join())).channels).toEqual(ACROSS);
});

test('an experiment on a design takes its own wiring, and refuses another', () => {
  expect(electrodesForDesign(study.montage, ['T8-F8', 'F7-T7'])).toEqual(GLASSES);
  expect(() => electrodesForDesign(study.montage, ACROSS)).toThrow(/wired another way.*F7,F8,T7,T8/);
});
