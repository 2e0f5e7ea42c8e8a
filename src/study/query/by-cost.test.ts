import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readStudy } from '../file/study-file.ts';
import { rankDesigns } from './by-cost.ts';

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
  expect(() => rank({ sizes: [2], minLooseAuc: 0.6 })).toThrow(/The most that one keeps is 0.500/);
});
