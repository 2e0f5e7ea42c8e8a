import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { openDataset } from '../../cli/disk-datasets.ts';
import { eeglabFields, matFile } from '../../testing/binary-formats.ts';
import { datasetOf, filesOf, flatEdf, samplesOf, timesOf } from '../../testing/recording-files.ts';
import { needShared } from '../../testing/shared.ts';
import { readDataset } from '../dataset.ts';
import { measureLevels } from '../inspection/inspect-file.ts';

const open = async (fields, others = {}, form = {}) =>
  (await datasetOf({ 'a.set': matFile(fields, form), ...others })).entries[0].recording;
const spans = ({ segments }) => segments.map(({ onsetSeconds, durationSeconds }) => [onsetSeconds, durationSeconds]);
const fdt = Buffer.from(eeglabFields().data.values.buffer);

test('a written dataset reads back the same in every form', () => {
  const form = fc.record({ compressed: fc.boolean(), bigEndian: fc.boolean(), inStruct: fc.boolean() });
  const value = fc.integer({ min: -30_000, max: 30_000 });
  const roundTrip = fc.asyncProperty(
    fc.array(fc.tuple(value, value), { minLength: 1 }),
    fc.constantFrom(Int16Array, Float32Array, Float64Array, 'fdt'),
    form,
    async (rows, type, { inStruct, ...options }) => {
      const data = type === 'fdt' ? 'a.fdt' : { dimensions: [2, rows.length], values: type.from(rows.flat()) };
      const fields = eeglabFields(rows.length, { data });
      const others = type === 'fdt' ? { 'a.fdt': Float32Array.from(rows.flat()).buffer } : {};
      const recording = await open(inStruct ? { EEG: [fields] } : fields, others, options);
      expect(recording.signals).toMatchObject([{ name: 'Cz', rateHz: 100 }, { name: 'Pz' }]);
      expect(await samplesOf(recording)).toEqual([0, 1].map((signal) => rows.map((row) => row[signal])));
      expect(timesOf(recording.events)).toEqual([[0.02, 0.02, 'go']]);
    },
  );
  return fc.assert(roundTrip, { seed: 1, numRuns: 60 });
});

test('a compressed recording is read at any place, and only the last one read stays unpacked', async () => {
  const bytes = matFile({ EEG: [eeglabFields(150_000)] }, { compressed: true });
  const files = filesOf({ 'a.set': bytes, 'b.set': bytes });
  const [a, b] = (await readDataset('clinic', files)).entries.map(({ recording }) => recording);
  const reads = vi.spyOn(files[0], 'read');
  const readsFile = async (recording, first, count = 100) => {
    reads.mockClear();
    const [samples] = await recording.read([1], { onsetSeconds: first / 100, durationSeconds: count / 100 });
    expect(samples.findIndex((value, i) => value !== 2 * (first + i) + 1)).toBe(-1);
    return reads.mock.calls.length > 0;
  };
  expect([await readsFile(a, 5000, 140_000), await readsFile(a, 0)]).toEqual([true, false]);
  await readsFile(b, 0);
  expect(await readsFile(a, 0)).toBe(true);
});

test('boundaries are gaps, and their duration is not time in the recording', async () => {
  const event = [
    { type: 'boundary', latency: 0.5, duration: 40 },
    { type: 'boundary', latency: 100.5, duration: 5000 },
    { type: 7, latency: 151 },
    { type: -99, latency: 201 },
    { type: 'lost' },
  ];
  const recording = await open(eeglabFields(300, { event }));
  expect(spans(recording)).toEqual([
    [0, 1],
    [1, 1],
    [2, 1],
  ]);
  expect(timesOf(recording.events).slice(1, 3)).toEqual([
    [0.995, 0, 'boundary'],
    [1.5, 0, '7'],
  ]);
  expect(recording.warnings.join()).toContain('without a type or a latency were left out: 1');
});

test('each epoch is a segment', async () => {
  const data = { ...eeglabFields(200).data, dimensions: [2, 100, 2] };
  const recording = await open(eeglabFields(100, { data, trials: 2, event: [{ type: 'go', latency: 151 }] }));
  expect([spans(recording), timesOf(recording.events)]).toEqual([
    [
      [0, 1],
      [1, 1],
    ],
    [[1.5, 0, 'go']],
  ]);
  expect((await recording.read([0], recording.segments[1]))[0][0]).toBe(200);
});

test('a channel of another type is no electrode, whatever its name', async () => {
  const chanlocs = [
    { labels: 'Cz', type: 'EEG' },
    { labels: 'Fp1', type: 'EOG' },
  ];
  expect((await open(eeglabFields(10, { chanlocs }))).signals).toMatchObject([
    { name: 'Cz' },
    { name: null, unusable: true },
  ]);
});

test('a trigger channel gives events only where the dataset lists none', async () => {
  const data = { dimensions: [2, 100], values: new Float32Array(200).fill(4, 61, 62) };
  const eventsOf = async (others) =>
    timesOf(
      (await open(eeglabFields(100, { data, chanlocs: [{ labels: 'Cz' }, { labels: 'Status' }], ...others }))).events,
    );
  expect([await eventsOf({ event: null }), await eventsOf({})]).toEqual([[[0.3, 0, '4']], [[0.02, 0.02, 'go']]]);
});

test('a renamed pair in BIDS is read beside EDF', async () => {
  const { entries, skipped } = await datasetOf({
    'sub-01/eeg/sub-01_eeg.edf': flatEdf(),
    'sub-02/eeg/sub-02_eeg.set': matFile(eeglabFields(10, { data: 'C:\\old.fdt' })),
    'sub-02/eeg/sub-02_eeg.fdt': fdt,
  });
  expect([entries.map(({ subject }) => subject), skipped]).toEqual([['sub-01', 'sub-02'], []]);
});

test.each([
  [{ 'a.set': 'MATLAB 7.3 MAT-file'.padEnd(600) }, /v7\.3.*'-v7'/],
  [{ 'a.set': 'volume=3' }, /not a MATLAB file/],
  [{ 'a.set': matFile({ x: 1 }) }, /no EEGLAB dataset/],
  [{ 'a.set': matFile(eeglabFields()).subarray(0, 500) }, /cut short/],
  [{ 'a.set': matFile(eeglabFields(10, { data: 'a.fdt' })) }, /needs its data file, "a.fdt"/],
  [{ 'a.set': matFile(eeglabFields(10, { data: 'a.fdt', pnts: 1e12 })), 'a.fdt': fdt }, /has 80 bytes, but/],
  [{ 'a.set': matFile(eeglabFields(10, { chanlocs: [{ labels: 'Cz' }] })) }, /names 1 channels but has data for 2/],
  [{ 'a.set': matFile(eeglabFields(10, { srate: 2e6 })) }, /samples a second, and the limit is/],
])('unreadable dataset %# is refused with its cause', (files, message) =>
  expect(datasetOf(files)).rejects.toThrow(message),
);

test.for(['eeglab_data', 'one_file', 'written_by_mne'])(
  '%s.set is read as MNE-Python reads it',
  async (name, context) => {
    const folder = needShared(context, 'data/more-formats');
    const expected = JSON.parse(readFileSync(`${folder}/expected.json`, 'utf8'))[`eeglab/${name}.set`];
    const { label, rateHz, firstSamples, mean, std } = expected.firstChannel;
    const [{ recording }] = (await openDataset(`${folder}/eeglab/${name}.set`)).entries;
    const { durationSeconds, signals, events } = recording;
    const near = (value) => expect.closeTo(value, 3);
    expect([durationSeconds, signals.length, events.length]).toEqual([
      expected.durationSeconds,
      expected.channelCount,
      expected.annotationCount,
    ]);
    expect(signals[0]).toMatchObject({ label, rateHz });
    expect([...(await recording.read([0], { onsetSeconds: 0, durationSeconds: 4 / rateHz }))[0]]).toEqual(
      firstSamples.map(near),
    );
    expect((await measureLevels(recording))[0]).toEqual({ meanUv: near(mean), stdUv: near(std) });
    expect(events.slice(0, 4)).toMatchObject(
      expected.annotations.map(([onset, text]) => ({ onsetSeconds: near(onset), label: text })),
    );
  },
);
