import { expect, test } from 'vitest';
import { sampled, sine, syntheticRecording } from '../testing/synthetic.ts';
import { derive, readChannels } from './derivation.ts';

const potentials = { F7: sine(3, 10), T7: sine(7, 20), P7: sine(11, 30), REF: sine(5, 100) };
const between = (a, b) => (seconds) => potentials[a](seconds) - potentials[b](seconds);
const lone = (name, more = {}) => ({ name, wave: between(name, 'REF'), ...more });
const pair = (a, b) => ({ name: `${a}-${b}`, wave: between(a, b) });

test.each([
  ['referential signals', [lone('P7'), lone('T7'), lone('F7')], 256],
  ['the pair itself', [pair('T7', 'P7'), pair('F7', 'T7')], 256],
  ['the reversed pair', [pair('T7', 'F7')], 256],
  ['a chain of pairs', [pair('F7', 'P7'), pair('T7', 'P7')], 256],
  ['signals of two rates', [lone('F7', { rateHz: 500 }), lone('T7', { rateHz: 200 })], 200],
])('F7-T7 is the difference of the two potentials, from %s', async (_, waves, rateHz) => {
  const recording = syntheticRecording(waves);
  const span = { onsetSeconds: 2, durationSeconds: 3 };
  const [channel] = await readChannels(recording, [derive(recording.signals, 'F7-T7')], span);
  const expected = sampled(between('F7', 'T7'), rateHz, 3, 2);
  expect(channel.rateHz).toBe(rateHz);
  expect(channel.samplesUv).toHaveLength(expected.length);
  const errors = expected.map((value, i) => Math.abs(value - channel.samplesUv[i]));
  expect(Math.max(...errors.subarray(20, -20))).toBeLessThan(0.05);
});

test('a recorded pair is preferred to a chain through other electrodes', () => {
  const { signals } = syntheticRecording([pair('F7', 'P7'), pair('P7', 'T7'), pair('F7', 'T7')]);
  expect(derive(signals, 'F7-T7')).toEqual([{ signal: 2, weight: 1 }]);
});

test('an electrode on its own needs its own signal', () => {
  const { signals } = syntheticRecording([pair('F7', 'T7'), lone('P7')]);
  expect(derive(signals, 'P7')).toEqual([{ signal: 1, weight: 1 }]);
  expect(derive(signals, 'F7')).toBeNull();
});

test('signals against different references are not subtracted', () => {
  const { signals } = syntheticRecording([lone('F7', { reference: 'LE' }), lone('T7', { reference: 'AVG' })]);
  expect(derive(signals, 'F7-T7')).toBeNull();
});
