import { expect, test } from 'vitest';
import { RECORDED_MONTAGE } from '../../tasks/task.ts';
import { brainVisionHeader, datasetOf, flatEdf } from '../../testing/recording-files.ts';
import { chooseMontage, montagesToTry } from './choose-montage.ts';

async function channelsOf(files, taskMontageId, reference?) {
  const { entries } = await datasetOf(files);
  return chooseMontage(entries, montagesToTry(entries, taskMontageId, undefined, reference), '').montage.channels.map(
    ({ name }) => name,
  );
}

test.each([
  ['FC3-A1 FC4-A1 C3-A1 C4-A1', ['C3', 'C4', 'FC3', 'FC4']],
  ['FC3-M2 FC4-M1 C3-M2 C4-M1', ['C3', 'C4', 'FC3', 'FC4']],
  ['C3-Fpz C4-Fpz', ['C3', 'C4']],
  ['F7-T7 F8-T8', ['F7-T7', 'F8-T8']],
])('against the recorded reference, the signals %s give the channels %j', async (labels, channels) => {
  const signals = labels.split(' ').map((label) => ({ label, rateHz: 4, samplesUv: new Float32Array(8) }));
  expect((await channelsOf({ 'a.edf': flatEdf({ signals }) }, RECORDED_MONTAGE, 'recorded')).sort()).toEqual(channels);
});

test('a stated reference is an electrode of the montage', async () => {
  const channels = ['C3', 'C4', 'Fz'].map((name) => `${name},Cz,1,µV`);
  const files = { 'a.vhdr': brainVisionHeader({ channels }), 'a.eeg': new Uint8Array(600) };
  expect(await channelsOf(files, 'double-banana-20')).toEqual(expect.arrayContaining(['C3-Cz', 'Cz-C4', 'Fz-Cz']));
});
