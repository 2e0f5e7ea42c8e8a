import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filesOf, samplesOf, timesOf } from '../../testing/recording-files.ts';
import { readTable } from './read-table.ts';

const open = (content, options?) => readTable(filesOf({ 'a.csv': content })[0], options);
const lines = (count, lineOf) => Array.from({ length: count }, (_, i) => lineOf(i)).join('\n');
const spans = ({ segments }) =>
  segments.map(({ onsetSeconds, durationSeconds }) => [onsetSeconds, durationSeconds].map((s) => +s.toFixed(3)));

test('a written table reads back the same in every dialect', () => {
  const value = fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 100);
  const dialect = fc.record({
    marks: fc.constantFrom([',', '.'], [';', ','], [';', '.'], ['\t', ','], ['\t', '.'], [' ', '.'], ['|', '.']),
    ending: fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
    title: fc.constantFrom('', '\ufeff', 'Session 4, left arm\n', '# 2 channels\n\n'),
    encoding: fc.constantFrom('utf8', 'utf16le'),
  });
  const roundTrip = fc.asyncProperty(
    fc.array(fc.tuple(value, value), { minLength: 3 }),
    dialect,
    async (rows, { marks, ending, title, encoding }) => {
      const table = [
        ['Time', 'fp1', 'T3'],
        ...rows.map((row, i) => [(i / 250).toFixed(3), ...row.map((x) => x.toFixed(2))]),
      ];
      const text =
        title + table.map((cells) => cells.map((cell) => cell.replace('.', marks[1])).join(marks[0])).join(ending);
      const recording = await open(Buffer.from(text, encoding), { unit: 'uV' });
      expect(recording.signals).toMatchObject([{ name: 'Fp1', rateHz: 250 }, { name: 'T7' }]);
      expect(await samplesOf(recording)).toEqual([0, 1].map((signal) => rows.map((row) => Math.fround(row[signal]))));
    },
  );
  return fc.assert(roundTrip, { seed: 1, numRuns: 300 });
});

test.each(['utf8', 'utf16le'])('any span of a table of many blocks in %s has the right samples', async (encoding) => {
  const recording = await open(Buffer.from(`Cz,Pz\r\n${lines(60_000, (i) => `${i},${-i}\r`)}`, encoding), {
    rateHz: 100,
  });
  for (const first of [0, 10_000, 21_000, 40_000]) {
    const [samples] = await recording.read([1], { onsetSeconds: first / 100, durationSeconds: 200 });
    expect(samples.findIndex((value, i) => value !== -(first + i))).toBe(-1);
  }
  expect(recording.durationSeconds).toBe(600);
});

test('lost rows and missing values are gaps, and markers keep their time across them', async () => {
  const row = (i) => `${(i < 200 ? i : i + 100) / 100},${i === 50 ? 'NaN' : i},${i === 250 ? 3 : 0}`;
  const recording = await open(`time,Cz,marker\n${lines(300, row)}`);
  expect(spans(recording)).toEqual([
    [0, 0.5],
    [0.51, 1.49],
    [3, 1],
  ]);
  expect(timesOf(recording.events)).toEqual([[expect.closeTo(3.5), 0, '3']]);
});

test('Mind Monitor stamps in bursts, past midnight, with notes between', async () => {
  const stamp = (i) =>
    new Date(Date.UTC(2024, 0, 1, 23, 59, 55) + (Math.floor(i / 12) * 12_000) / 256)
      .toISOString()
      .replace('T', ' ')
      .slice(0, -1);
  const row = (i) => `${i % 500 === 0 ? `${stamp(i)},,,,/muse/elements/blink\n` : ''}${stamp(i)},0.5,${i},800`;
  const recording = await open(`TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,Elements\n${lines(2560, row)}`);
  expect(recording.signals).toMatchObject([{ name: 'TP9', rateHz: 256 }, { name: 'AF7' }]);
  expect([spans(recording), recording.events]).toEqual([[[0, 10]], []]);
});

test("Mind Monitor's markers are events, at the next sample", async () => {
  const stamp = (i) => `2024-01-01 10:00:0${(i / 100).toFixed(3)}`;
  const row = (i) => `${i === 39 ? `${stamp(i)},,,/Marker/1\n` : ''}${stamp(i)},${i},800`;
  const recording = await open(`TimeStamp,RAW_TP9,RAW_AF7,Elements\n${lines(100, row)}`);
  expect([spans(recording), timesOf(recording.events)]).toEqual([[[0, 1]], [[0.39, 0, '/Marker/1']]]);
});

test.each([{}, { rateHz: 256 }])('a row a second is refused as too slow, with %j', (options) =>
  expect(
    open(`TimeStamp,RAW_TP9\n${lines(20, (i) => `2024-01-01 10:00:${10 + i}.090,${9 * i}`)}`, options),
  ).rejects.toThrow(/a row every 1 s.*Constant/),
);

test.each(['Marker Channel', 'Other'])("OpenBCI's markers are read under the name %s", async (name) => {
  const row = (i) => `${i}, ${i}.5, 192, ${1700000000 + i / 250}, ${i === 5 ? '2.0' : '0.0'}, 12:00:00.000`;
  const header = `%Sample Rate = 250 Hz\nSample Index, EXG Channel 0, Other, Timestamp, ${name}, Timestamp (Formatted)`;
  expect(timesOf((await open(`${header}\n${lines(10, row)}`)).events)).toEqual([[0.02, 0, '2']]);
});

test.each([
  ['Cyton', 24, 8, 250, ''],
  ['Cyton with Daisy', 32, 16, 125, ''],
  ['Ganglion', 15, 4, 200, `${[...Array(15).keys()].join('\t')}\n`],
  ['unknown board', 12, 9, 256, ''],
])("BrainFlow's table for a %s has its EEG, rate and markers", async (board, width, count, rateHz, header) => {
  const row = (i) =>
    [
      i % 256,
      ...Array.from({ length: width - 3 }, (_, column) => 5000 + column),
      1.7e9 + i / rateHz,
      i === rateHz ? 3 : 0,
    ]
      .map((value) => value.toFixed(6))
      .join('\t');
  const recording = await open(header + lines(2 * rateHz, row));
  expect((await samplesOf(recording)).map(([first]) => first - 5000)).toEqual([...Array(count).keys()]);
  expect([recording.signals[0].rateHz, timesOf(recording.events)]).toEqual([rateHz, [[1, 0, '3']]]);
  expect(recording.warnings[0]).toContain(board);
});

test("Emotiv's older table has its names and rate in the first line", async () => {
  const labels = 'COUNTER INTERPOLATED AF3 T7 RAW_CQ CQ_AF3 GYROX MARKER SYNC TIME_STAMP_s TIME_STAMP_ms';
  const row = (i) => `${i},0,4219.5,4195.25,500,4,1700,${i === 64 ? 2 : 0},0,0,${8 * i}`;
  const recording = await open(
    `title:t, recorded:01.01.20 10.00.00, sampling:128, subject:s, labels:${labels}, chan:11, units:emotiv\n${lines(128, row)}`,
  );
  expect(recording.signals).toMatchObject([{ name: 'AF3', rateHz: 128 }, { name: 'T7' }]);
  expect([(await samplesOf(recording))[1][0], timesOf(recording.events), recording.warnings]).toEqual([
    4195.25,
    [[0.5, 0, '2']],
    [],
  ]);
});

test('OpenBCI 4 has no header row', async () => {
  const row = (i) =>
    `${i}, ${i}.25, 2.00, 3.00, 4.00, 0.1, 0.2, 0.3, 12:00:00.${String(5 * i).padStart(3, '0')}, 1557936053329`;
  const recording = await open(
    `%OpenBCI Raw EEG Data\n%Number of channels = 4\n%Sample Rate = 200.0 Hz\n${lines(3, row)}`,
  );
  expect(recording.signals[0].rateHz).toBe(200);
  expect((await samplesOf(recording)).map((samples) => samples[2])).toEqual([2.25, 2, 3, 4]);
});

test.each([
  ['Cz (mV),Pz [V]\n1,0.001\n2,0.002', {}],
  ['Cz,Pz\nmV,mV\n1,1\n2,2', {}],
  ['Cz,Pz\n0.001,0.001\n0.002,0.002', { unit: 'V' }],
  ['Cz;Pz\n1.000;1.000\n2.000;2.000', { decimal: ',' }],
  ['Cz,Pz\n1000,1000\n2000,2000\nTotal,3000\n30', {}],
])('%j with %j is 1 and 2 mV', async (text, options) => {
  expect(await samplesOf(await open(text, { rateHz: 100, ...options }))).toEqual([
    [1000, 2000],
    [1000, 2000],
  ]);
});

test.each([
  ['Cz,Pz\n10,20\n30,40', /--rate-hz/],
  ['time,Cz\n0,10\n4,20\n8,30', /--rate-hz/],
  ['time,Cz\n0,0.00001\n0.01,0.00002', /--unit/],
  ['time,Cz\n0.00,"44,922"\n0.01,"28,809"', /--decimal/],
  ['time,Cz\n0,10\n0.01,20\n0.02,oops', /line 4: Cz is "oops"/],
  ['time,Cz,Pz\n0,10,1\n0.01,20\n0.02,5,1\n0.03,5,1', /line 3: the row has too few/],
  [`time,Cz\n${lines(400, (i) => `${(i % 200) / 100},${i}`)}`, /backwards at sample 201/],
])('ambiguous or damaged table %# is refused with its cause', (text, message) =>
  expect(open(text)).rejects.toThrow(message),
);
