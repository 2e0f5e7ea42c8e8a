import { expect, test } from 'vitest';
import { electrodeNamed } from '../../scalp/electrodes.ts';
import { montageNamed, symmetricMontage } from '../../scalp/montages.ts';
import { readChannels } from '../../signal/derivation.ts';
import { sampled, sine, syntheticRecording } from '../../testing/synthetic.ts';
import { reachOf, recordedIn, wire } from './wiring.ts';

const montage = montageNamed('double-banana-18');
const recordedBy = (names) => recordedIn([{ recording: syntheticRecording(names.map((name) => ({ name }))) }], montage);
const bipolar = reachOf(montage, recordedBy(montage.channels.map(({ name }) => name)));
const referential = reachOf(montage, recordedBy(montage.electrodes.filter((name) => !name.startsWith('O'))));
const wired = (names, reaches = [bipolar, referential]) => wire(montage, reaches, names.split(' '));

test('bipolar recordings measure along their chains, and not across them', () => {
  expect(['Fp1-P7', 'C3-T7', 'Fz-Pz', 'Fp1-Fp2', 'C3-Cz'].map((name) => bipolar.fidelityOf(name) === 1)).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});

// The correlations are those of another Gaussian process, fitted to the same dense recordings outside the project.
test.each([
  ['AF3-T7', 0.94],
  ['T7-Pz', 0.95],
  ['F5-C3', 0.87],
  ['CP3-PO3', 0.75],
  ['AF3-AF4', 0.24],
  ['T9-T7', 0.23],
])('the fidelity of %s is near %f', (channel, correlation) => {
  expect(Math.abs(bipolar.fidelityOf(channel) - correlation)).toBeLessThan(correlation > 0.5 ? 0.06 : 0.2);
});

test('an electrode without a neighbour takes the nearest that the most cohorts can measure', () => {
  expect(wired('F7 T7 C3')).toMatchObject({ channels: ['F7-T7', 'C3-T7'], cohorts: [0, 1], fidelity: null });
  expect(wired('Fp1 Fp2 C3 C4')).toMatchObject({ channels: ['Fp1-C3', 'Fp2-C4'], cohorts: [0, 1] });
  expect(wired('T7 T8')).toMatchObject({ channels: ['T7-T8'], cohorts: [1], estimatedChannels: [] });
  expect(wired('T7 T8', [bipolar]).estimatedChannels).toEqual(['T7-T8']);
});

test('a channel that fails the test of fidelity is passed over, and with no other there is a reason', () => {
  expect(wired('AF3 AF4 T7 T8 Pz').channels).toEqual(['AF3-T7', 'AF4-T8', 'T7-Pz']);
  expect(wired('AF3 AF4').reason).toMatch(
    /AF3-AF4 follows the true signal at only 0\.[3-5]\d.*Recordings with AF3 and AF4/,
  );
  expect(wired('TP9 M1').reason).toMatch(/too far from any recorded site.*Recordings with TP9 and M1/);
  expect(wired('L1 T7').reason).toMatch(/no position for L1/);
});

test.each([
  ['bipolar', 'AF3-T7'],
  ['symmetric', 'FC5'],
])('a %s estimate recovers a smooth field, whatever the reference', async (kind, channel) => {
  const fieldAt = (name) => (seconds) => {
    const { xCm, yCm } = electrodeNamed(name);
    return sine(7, 3 * yCm)(seconds) + sine(11, xCm)(seconds) + sine(3, 200)(seconds);
  };
  const recording = syntheticRecording(montage.electrodes.map((name) => ({ name, wave: fieldAt(name) })));
  const own = kind === 'bipolar' ? montage : symmetricMontage('test', montage.electrodes);
  const { sources, channels } = reachOf(own, recordedIn([{ recording }], own)).mixer(recording.signals, [channel]);
  const signals = await readChannels(recording, sources, { onsetSeconds: 0, durationSeconds: 1 });
  const [from, to] = channel.split('-');
  const truth = sampled((seconds) => fieldAt(from)(seconds) - (to ? fieldAt(to)(seconds) : 0), 256, 1);
  const errors = truth.map((value, i) =>
    channels[0].reduce((rest, { signal, weight }) => rest - weight * signals[signal].samplesUv[i], value),
  );
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(2);
});
