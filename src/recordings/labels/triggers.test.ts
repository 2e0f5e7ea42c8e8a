import { expect, test } from 'vitest';
import { brainVisionHeader, datasetOf, flatEdf, timesOf } from '../../testing/recording-files.ts';
import { writeEdf } from '../edf/write-edf.ts';

/** Ten seconds at 100 Hz, with a pulse at 1 s and another at 5 s. */
const pulses = (rest, first, second) =>
  Array.from({ length: 1000 }, (_, i) => (i >= 100 && i < 105 ? first : i >= 500 && i < 505 ? second : rest));
const held = (...levels) => levels.flatMap((level) => Array(1000 / levels.length).fill(level));

const edf = (levels, label = 'Trigger') => ({
  'a.edf': writeEdf({ signals: [{ label, rateHz: 100, samplesUv: Float32Array.from(levels) }] }),
});

function bdf(levels) {
  const fields = [
    ['\xffBIOSEMI', 184],
    [512, 52],
    [10, 8],
    [1, 8],
    [1, 4],
    ['Status', 104],
    ...[-500, 500, -8388608].map((limit) => [limit, 8]),
    [8388607, 88],
    [100, 40],
  ];
  const header = Buffer.from(fields.map(([value, width]) => String(value).padEnd(width)).join(''), 'latin1');
  // The third byte reports on the amplifier, and changes without any event.
  const samples = levels.flatMap((level, i) => [level & 255, level >> 8, i < 300 ? 0x90 : 0x91]);
  return { 'a.bdf': Buffer.concat([header, Buffer.from(samples)]) };
}

const brainVision = (levels) => ({
  'a.vhdr': brainVisionHeader({ format: 'IEEE_FLOAT_32', channels: ['STI 014,,1,'] }),
  'a.eeg': Float32Array.from(levels).buffer,
});

const table = (levels) => ({
  'a.csv': ['time,Cz (uV),TRIG', ...levels.map((level, i) => `${i / 100},${i % 20},${level}`)].join('\n'),
});

const eventsIn = async (files) => timesOf((await datasetOf(files)).entries[0].events);

test.each(Object.entries({ edf, bdf, brainVision, table }))(
  'triggers in %s, at any resting level',
  async (_, write) => {
    for (const [levels, first, second] of [
      [pulses(0, 1, 2), '1', '2'],
      [pulses(255, 254, 253), '254', '253'],
      [pulses(1, 3, 5), '3', '5'],
      [pulses(1, 0, 0), '0', '0'],
      [pulses(3840, 3841, 3842), '1', '2'],
      [pulses(3840, 3841, 3842).fill(0, 0, 3), '1', '2'],
    ]) {
      const events = (await eventsIn(write(levels))).filter(([onset]) => onset > 0);
      expect(events, `at rest at ${levels[50]}`).toEqual([
        [expect.closeTo(1), 0, first],
        [expect.closeTo(5), 0, second],
      ]);
    }
  },
);

test("BioSemi's unconnected inputs are no part of a code, whether it is a pulse or is held", async () => {
  const labelsIn = async (levels) => (await eventsIn(bdf(levels))).map(([onset, , label]) => `${label}@${onset}`);
  expect(await labelsIn(pulses(65280, 65281, 65282))).toEqual(['1@1', '2@5']);
  expect(await labelsIn(held(65280, 65281, 65282, 65281, 65280))).toEqual(['1@2', '2@4', '1@6']);
  expect(await labelsIn(held(0, 1, 1, 1, 1, 1, 1, 1, 2, 1))).toEqual(['1@1', '2@8', '1@9']);
});

test('an analogue signal gives a warning and no events', async () => {
  const [{ events, recording }] = (
    await datasetOf(
      edf(
        Array.from({ length: 1000 }, (_, i) => i % 7),
        'Event marker',
      ),
    )
  ).entries;
  expect([events, recording.warnings]).toEqual([null, [expect.stringMatching(/no steady codes/)]]);
});

test('annotations in a code page take the encoding, and are named as a guess without it', async () => {
  const bytes = Buffer.from(flatEdf({ events: [{ onsetSeconds: 1, durationSeconds: 0, label: 'QQQQ' }] }));
  bytes.set([0xd5, 0xf6, 0xd1, 0xdb], bytes.indexOf('QQQQ'));
  const read = async (options?) => (await datasetOf({ 'a.edf': bytes }, options)).entries[0].recording;
  expect(await read({ encoding: 'gbk' })).toMatchObject({ events: [{ label: '睁眼' }], warnings: [] });
  expect((await read()).warnings.join()).toMatch(/--encoding/);
});
