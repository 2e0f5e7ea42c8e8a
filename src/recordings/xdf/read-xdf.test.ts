import { range } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diskFile } from '../../cli/disk-files.ts';
import { xdfFile, xdfMarkers, xdfStream } from '../../testing/binary-formats.ts';
import { filesOf, samplesOf } from '../../testing/recording-files.ts';
import { needShared } from '../../testing/shared.ts';
import { XDF } from './read-xdf.ts';

const open = (chunks, options = {}) => XDF.read(filesOf({ 'a.xdf': xdfFile(...chunks) })[0], options);
const spans = ({ segments }) =>
  segments.map(({ onsetSeconds, durationSeconds }) => [onsetSeconds, durationSeconds].map((s) => +s.toFixed(2)));
const marks = ({ events }) => events.map(({ onsetSeconds, label }) => [+onsetSeconds.toFixed(2), label]);
const [eeg, markers] = [xdfStream(1), xdfMarkers(2)];
const ramp = (count, stampOf) => eeg.samples(range(count).map((i) => [stampOf(i), i]));

test('written samples read back the same in any format and chunks, with stamps or without', () => {
  const value = fc.integer({ min: -30_000, max: 30_000 });
  const roundTrip = fc.asyncProperty(
    fc.array(fc.array(fc.tuple(fc.boolean(), value, value), { minLength: 1 }), { minLength: 1 }),
    fc.constantFrom('int16', 'int32', 'float32', 'double64'),
    fc.nat(),
    async (chunks, format, place) => {
      const stream = xdfStream(7, {
        format,
        channels: [
          ['Cz', 'microvolts'],
          ['T3', 'mV'],
        ],
      });
      let at = 0;
      const stamped = ([hasStamp, ...values]) => [at++ === 0 || hasStamp ? 50 + at / 100 : null, ...values];
      const recording = await open([stream.header, ...chunks.map((rows) => stream.samples(rows.map(stamped)))]);
      const [rows, first] = [chunks.flat(), place % at];
      expect(recording.signals).toMatchObject([{ name: 'Cz', rateHz: 100 }, { name: 'T7' }]);
      expect(await samplesOf(recording)).toEqual([rows.map((row) => row[1]), rows.map((row) => row[2] * 1000)]);
      expect(await recording.read([0], { onsetSeconds: first / 100, durationSeconds: 0.01 })).toEqual([
        Float32Array.of(rows[first][1]),
      ]);
    },
  );
  return fc.assert(roundTrip, { seed: 1, numRuns: 150 });
});

test('a marker from another computer is placed by its drifting offsets, despite a wrong one', async () => {
  const offsets = range(9).map((i) => markers.offset(1000 + 5 * i, -900 + 0.01 * i + (i === 4 ? 1 : 0)));
  const recording = await open([
    eeg.header,
    markers.header,
    ramp(4000, (i) => 100 + i / 100),
    ...offsets,
    markers.samples([[1030, 'gö']]),
  ]);
  expect(marks(recording)).toEqual([[30.06, 'gö']]);
});

test('a clock that restarts and shows the same times again gives a gap', async () => {
  const run = (offsetSeconds, label) => [
    ramp(1000, (i) => 10 + i / 100),
    ...[eeg, markers].map((stream) => stream.offset(12, offsetSeconds)),
    markers.samples([[15, label]]),
    ...[eeg, markers].map((stream) => stream.offset(17, offsetSeconds)),
  ];
  const recording = await open([
    eeg.header,
    markers.header,
    ...[eeg, markers].map((stream) => stream.offset(9, 0)),
    ...run(0, 'a'),
    ...[eeg, markers].map((stream) => stream.offset(9, 60)),
    ...run(60, 'b'),
  ]);
  expect([spans(recording), marks(recording)]).toEqual([
    [
      [0, 10],
      [60, 10],
    ],
    [
      [5, 'a'],
      [65, 'b'],
    ],
  ]);
});

test.each([
  ['jitter', (i) => i / 100 + 0.03 * Math.sin(i * i), [[0, 60]], 50],
  [
    'a sender that stalls now and then',
    (i) => (i + Math.floor(i / 1000)) / 100 + 5e-4 * Math.sin(i * i),
    [[0, 60]],
    49.96,
  ],
  ['bursts', (i) => Math.floor(i / 40) * 0.4 + 0.195, [[0, 60]], 50],
  ['a slow device', (i) => i / 99, [[0, 60]], 49.5],
  [
    'three lost samples',
    (i) => (i < 1000 ? i : i + 3) / 100,
    [
      [0, 10],
      [10.03, 50],
    ],
    50,
  ],
  [
    'jitter and a gap',
    (i) => (i < 1000 ? i : i + 200) / 100 + 0.01 * Math.sin(i * i),
    [
      [0, 10],
      [12, 50],
    ],
    50,
  ],
])('with %s, a marker stays at its sample', async (_, stampOf, segments, onset) => {
  const recording = await open([eeg.header, markers.header, ramp(6000, stampOf), markers.samples([[50, 'go']])]);
  expect(spans(recording)).toEqual(segments);
  expect(recording.events[0].onsetSeconds).toBeCloseTo(onset, 1);
});

test('the EEG is chosen among streams, and the others are named or give markers', async () => {
  const quality = xdfStream(3, { name: 'Q &amp; A', type: 'Quality', channels: [['Cz'], ['Pz']] });
  const codes = xdfStream(4, { type: 'Markers', format: 'int32', rateHz: 0 });
  const line = xdfStream(5, { type: 'Trigger', format: 'int16' });
  const recording = await open([
    ...[quality, markers, eeg, codes, line].map(({ header }) => header),
    quality.samples([[0, 4, 4]]),
    ramp(100, (i) => i / 100),
    codes.samples([
      [0.1, 5],
      [0.2, 5],
    ]),
    line.samples(range(100).map((i) => [i / 100, i >= 50 && i < 55 ? 9 : 0])),
  ]);
  expect(marks(recording)).toEqual([
    [0.1, '5'],
    [0.2, '5'],
    [0.5, '9'],
  ]);
  expect(recording.warnings.join()).toMatch(/"stream 1" was read, and not "Q & A".*without samples: "stream 2"/);
});

test('a trigger channel within the EEG gives its codes, whatever unit it states', async () => {
  const stream = xdfStream(1, {
    channels: [
      ['Cz', 'volts'],
      ['TRIGGER', 'volts'],
    ],
  });
  const rows = range(100).map((i) => [i / 100, i * 1e-6, i === 30 ? 4 : 0]);
  expect(marks(await open([stream.header, stream.samples(rows)]))).toEqual([[0.3, '4']]);
});

test('volts are scaled where they are stated or given, and else refused', async () => {
  const inVolts = (unit, options?) => {
    const stream = xdfStream(1, { format: 'double64', channels: [['Cz', unit]] });
    return open(
      [
        stream.header,
        stream.samples([
          [0, 1e-5],
          [null, 5e-5],
        ]),
      ],
      options,
    ).then(samplesOf);
  };
  for (const samples of [inVolts('volts'), inVolts('0'), inVolts('', { unit: 'V' })])
    expect(await samples).toEqual([[10, 50]]);
  await expect(inVolts('')).rejects.toThrow('too little for microvolts');
});

test('a file that was cut short is read as far as it is whole', async () => {
  const recording = await open([eeg.header, ramp(100, (i) => i / 100), ramp(100, (i) => 1 + i / 100).subarray(0, 99)]);
  expect([recording.durationSeconds, recording.warnings]).toEqual([1, [expect.stringContaining('cut short')]]);
});

test.each([
  [[eeg.header, markers.header, markers.samples([[1, 'go']])], /no stream of EEG.*"stream 1", "stream 2"/],
  [[eeg.header, ramp(2, () => NaN)], /no time in seconds/],
  [range(300).map((id) => xdfStream(id).header), /streams, and the limit is 256/],
  [
    [eeg.header, ramp(2, (i) => i), ...range(200).map((i) => eeg.offset(-i, 0))],
    /clock resets in one stream, and the limit/,
  ],
])('unreadable file %# is refused with its cause', (chunks, message) => expect(open(chunks)).rejects.toThrow(message));

test('the example files of the format are read as their authors describe them', async (context) => {
  const read = async (name) => XDF.read(await diskFile(needShared(context, `data/more-formats/xdf/${name}.xdf`)), {});
  const minimal = await read('minimal');
  expect((await samplesOf(minimal)).map((samples) => samples.slice(0, 2))).toEqual([
    [192, 12],
    [255, 22],
    [238, 32],
  ]);
  expect([minimal.durationSeconds, minimal.events.length]).toEqual([0.9, 9]);
  const resets = await read('clock_resets');
  const samples = await samplesOf(resets);
  expect([samples.length, samples[0].length, resets.events.length, resets.segments.length]).toEqual([
    8, 27_815, 175, 2,
  ]);
  expect(samples.slice(0, 3).map(([first]) => +first.toFixed(3))).toEqual([0.142, 0.463, 0.354]);
  expect((await read('empty_streams')).durationSeconds).toBe(10);
});
