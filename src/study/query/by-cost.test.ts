import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DEFAULT_BATTERY, DEFAULT_POWER } from '../../tradeoff/power.ts';
import { readStudy } from '../file/study-file.ts';
import { rankDesigns } from './by-cost.ts';
import { describeCaveats, noteLines } from './describe.ts';
import { reportDevice } from './device-report.ts';
import { spreadsheetLines } from './spreadsheet.ts';

const study = readStudy(readFileSync('models/seizure.eegstudy'), 'seizure');
const rank = (options) => [...rankDesigns(study, options)];

test('a ranking keeps to a form and to a least AUC with one electrode lost, and charges by channel', () => {
  const glasses = rank({ form: 'glasses', powerPer: 'channel' });
  const named = (names) => glasses.find(({ electrodes }) => electrodes.join(' ') === names);
  const [left, right] = [named('F7 T7').auc, named('F8 T8').auc];
  expect(named('F7 F8 T7 T8')).toMatchObject({
    powerMw: 7.3,
    looseAuc: Math.min(left, right),
    looseElectrode: left < right ? 'F8' : 'F7',
  });
  expect(rank({ form: 'glasses', powerPer: 'channel', minLooseAuc: 0.6 }).map(({ cost }) => cost)).toEqual(
    glasses.filter(({ looseAuc }) => looseAuc > 0.6).map(({ cost }) => cost),
  );
});

test('a ranking that leaves nothing says which option to change', () => {
  expect(() => rank({ form: 'ear' })).toThrow(/Recordings would tell.*round each ear/);
  expect(() => rank({ form: 'glasses', sizes: [9] })).toThrow(/in this form. Choose sizes from 2-6/);
  expect(() => rank({ bothSides: true, sizes: [2] })).toThrow(/with a channel on each side. Choose sizes from 4-/);
  expect(() => rank({ sizes: [2], minLooseAuc: 0.6 })).toThrow(/The most that one keeps is 0.500/);
});

test('both sides keeps the order, and only the designs with an odd and an even channel', () => {
  const hasBoth = ({ channels }) => [/[13579]$/, /[02468]$/].every((side) => channels.some((name) => side.test(name)));
  const names = (rows) => rows.map(({ electrodes, reference }) => [electrodes, reference]);
  const kept = rank({ sizes: [4], bothSides: true });
  expect(names(kept)).toEqual(names(rank({ sizes: [4] }).filter(hasBoth)));
  expect([kept.length, kept[0].reference]).toEqual([64, 'own']);
});

test('the montage marks a score that needs the recorded reference, and only a newer study pays for it', () => {
  const stored = readStudy(readFileSync('fixtures/release-2/referential.eegstudy'), 'referential');
  const older = { ...stored, provenance: { ...stored.provenance, notes: [], noteCodes: [] } };
  const newer = { ...older, montage: { ...older.montage, chargesReference: true } };
  const [[then], [now]] = [older, newer].map((own) => [...rankDesigns(own, { sizes: [2], top: 1 })]);
  expect(then).toMatchObject({ reference: 'recorded', caveats: ['uncounted-reference'], powerMw: 7.3 });
  expect([...spreadsheetLines([then])][0]).toMatch(/,caveats,reference\n$/);
  expect(describeCaveats(older)).toMatch(/need the recording’s reference/);
  expect([noteLines(older), noteLines(newer)].map(String)).toEqual([
    expect.stringMatching(/not counted/),
    expect.stringMatching(/one more electrode/),
  ]);
  expect(now.powerMw).toBe(8.1);
  expect(now.cost - then.cost).toBeCloseTo(0.08, 5);
  expect(reportDevice(newer, now, { reason: 'None.' }, DEFAULT_POWER, DEFAULT_BATTERY).powerMw).toBe(8.1);
});
