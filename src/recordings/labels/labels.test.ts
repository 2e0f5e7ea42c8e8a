import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { datasetOf, filesOf, flatEdf, timesOf } from '../../testing/recording-files.ts';
import { byOnset } from '../spans.ts';
import { writeEvents } from './bids.ts';
import { readLabels } from './read-labels.ts';

const read = (content, options?) => readLabels(filesOf({ 'a_events.tsv': content })[0], options);
const eventsIn = async (contents) => (await datasetOf(contents)).entries.map(({ events }) => timesOf(events));
const hour = flatEdf({ seconds: 3600 });
const mark = (onsetSeconds, label) => ({ onsetSeconds, durationSeconds: 0, label });

describe('tables of events', () => {
  test('written events read back the same', () => {
    const seconds = fc.integer({ min: 0, max: 1e7 }).map((ms) => ms / 1000);
    const event = fc.record({
      onsetSeconds: seconds,
      durationSeconds: seconds,
      label: fc.constantFrom('sz', 'a, "b"', 'ü 中', '7'),
    });
    const roundTrip = fc.asyncProperty(fc.array(event), async (events) => {
      expect(timesOf((await read(writeEvents(events))).listings[0].events)).toEqual(timesOf(events.toSorted(byOnset)));
    });
    return fc.assert(roundTrip, { seed: 1 });
  });

  test.each([
    ['UTF-16', Buffer.from('\ufeffOnset\tDuration\tvalue\tTrial_Type\r\n\t\t\t\r\n1.5\t2\t3\t sz \r\n', 'utf16le')],
    ['a title, semicolons and commas', 'My labels\r\rStart;End;Label\r1,5;3,5;sz.\rTotal;3,5;\r'],
    ['milliseconds', 'start (ms),stop_ms,label\n"1,500.0",3500,sz'],
    ['elapsed times', 'start end label\n0:00:01.5 0:00:03.5 sz'],
    ['a vague first choice', 'onset\tduration\ttrial_type\tvalue\n1.5\t2\tstimulus\tsz'],
  ])('a table with %s reads like a clean one', async (_, content) => {
    expect(timesOf((await read(content)).listings[0].events)).toEqual([[1.5, 2, 'sz']]);
  });

  test.each([
    ['', /is empty/],
    ['when,what\n1,sz', /starts with "when,what"/],
    ['onset\tduration\tvalue\n\t2\tsz', /line 2: the onset is ""/],
    ['onset\tduration\tvalue\n1\t-2\tsz', /line 2: the duration is "-2"/],
    ['onset\tduration\tvalue\n1\t2\tn/a', /line 2: the event has no label/],
    ['onset\tduration\tvalue\n1,500\t2\tsz', /"1,500" may have .* --decimal/],
    ['start,end,label\n1,5,3,5,sz', /5 cells for 3 columns/],
    ['start,end,label\n1,2,"rest\n3,4,sz\n', /quote is never closed/],
  ])('%j is refused', (text, message) => expect(read(text)).rejects.toThrow(message));

  test('a code page is named as a guess until it is given', async () => {
    const bytes = Buffer.from('onset,duration,label\n1,2,\xf1\xee\xed', 'latin1');
    expect((await read(bytes)).warnings.join()).toMatch(/--encoding/);
    expect(await read(bytes, { encoding: 'windows-1251' })).toMatchObject({
      listings: [{ events: [{ label: 'сон' }] }],
      warnings: [],
    });
  });

  test('one table labels many files, and says nothing about those that it omits', async () => {
    const paths = ['p/a.edf', 'p/b.edf', 'p/c.edf', 'p/d.edf', 'q/a.edf', 'q/d.edf', 'q/e.edf'];
    const { entries, skipped } = await datasetOf({
      ...Object.fromEntries(paths.map((path) => [path, flatEdf()])),
      'notes.csv': 'file,start,end,label\nC:\\data\\p\\A.edf,1,3,sz\nb,,,\nd.edf,1,2,sz\ne.edf,1,x,sz',
    });
    expect(entries.map(({ events }) => timesOf(events))).toEqual([[[1, 2, 'sz']], [], null, null]);
    expect(skipped.map(({ reason }) => /folder too|line 5/.exec(reason)[0])).toEqual([
      'folder too',
      'folder too',
      'line 5',
    ]);
  });
});

describe('TUSZ', () => {
  const stem = 'train/aaaaaaac/s001_2002/02_tcp_le/aaaaaaac_s001_t000';
  const head = '# version = csv_v1.0.0\n# duration = 10.00 secs\n#\nchannel,start_time,stop_time,label,confidence\n';
  const rows = ['FP1-F7,1,4,fnsz', 'F7-T3,2,6,fnsz', 'FP1-F7,7,8,eyem', 'FP2-F8,7,8,eyem', 'F7-T3,7,9,eyem'];
  const files = { [`${stem}.edf`]: flatEdf(), [`${stem}.tse`]: 'version = tse_v1.0.0\n\n0.0000 10.0000 bckg 1.0000\n' };
  const withCsv = { ...files, [`${stem}.csv`]: head + rows.map((row) => `${row},1.0000\n`).join('') };

  test('.csv_bi is preferred to .csv, and .csv to .tse', async () => {
    expect(await eventsIn(files)).toEqual([[[0, 10, 'bckg']]]);
    expect(await eventsIn({ ...withCsv, [`${stem}.csv_bi`]: `${head}TERM,1.0000,6.0000,seiz,1.0000` })).toEqual([
      [[1, 5, 'seiz']],
    ]);
  });

  test('a seizure merges across channels, and an artifact only where its times agree', async () => {
    const { entries, layout, source } = await datasetOf(withCsv);
    expect([layout, source.credit]).toEqual(['TUSZ', expect.stringMatching(/Shah/)]);
    expect(entries[0].events.map(Object.values)).toEqual([
      [1, 5, 'fnsz', ['Fp1-F7', 'F7-T7']],
      [7, 1, 'eyem', ['Fp1-F7', 'Fp2-F8']],
      [7, 2, 'eyem', ['F7-T7']],
    ]);
  });

  test('a patient in two splits moves to the later', async () => {
    const paths = ['dev/00000001_s001_t000.edf', 'train/00000001_s002_t000.edf', 'train/00000002_s001_t000.edf'];
    const { entries } = await datasetOf(Object.fromEntries(paths.map((path) => [path, flatEdf()])));
    expect(entries.map(({ split }) => split)).toEqual(['validation', 'validation', 'train']);
  });
});

test('a CHB-MIT summary tells no seizures from no word, and a miscount costs one file', async () => {
  const record = (run, count, ...lines) =>
    [`File Name: chb24_0${run}.edf`, `Number of Seizures in File: ${count}`, ...lines, ''].join('\n');
  const seizure = ['Seizure 1 Start Time:  2 seconds', 'Seizure 1 End Time: 5 seconds'];
  const { entries, skipped } = await datasetOf({
    ...Object.fromEntries([1, 2, 3, 4].map((run) => [`chb24/chb24_0${run}.edf`, flatEdf()])),
    'chb24/chb24-summary.txt': record(1, 1, ...seizure) + record(2, 0) + record(3, 2, ...seizure),
  });
  expect(entries.map(({ events }) => timesOf(events))).toEqual([[[2, 3, 'sz']], [], null]);
  expect(skipped).toMatchObject([{ path: 'chb24/chb24_03.edf' }]);
});

describe('Siena', () => {
  const list = (name, from, to, start, end) =>
    `Seizure n 1\nFile name: ${name}\nRegistration start time: ${from}\nRegistration end time: ${to}\nSeizure start time: ${start}\nSeizure end time: ${end}`;

  test.each([
    ['midnight', ['PN06-1.edf', '23.50.00', '00.50.00', '00.05.00', '00.06.00']],
    ['a letter for a zero, and mixed separators', ['PNO6-1.edf', '16:00:00', '17.00.00', '1 6.15.00', '16:16.00']],
    [
      'two onsets',
      [
        'PN06.edf',
        '10.00.00',
        '11.00.00',
        '10.14.50 (CLINICAL ONSET); 10.15.00 (ELECTRIC ONSET)',
        '10.16.00 opure 10.15.40',
      ],
    ],
    ['a wrong end hour', ['PN06-.edf', '10.00.00', '11.00.00', '10.15.00', '11.16.00']],
    ['a start that the header corrects', ['PN06-1.edf', '21.00.00', '01.00.00', '00.15.00', '00.16.00']],
  ])('a list with %s', async (_, fields) => {
    expect(await eventsIn({ 'PN06/PN06-1.edf': hour, 'PN06/Seizures-list-PN06.txt': list(...fields) })).toEqual([
      [[900, 60, 'sz']],
    ]);
  });
});

describe('nothing doubtful passes for background', () => {
  test('marks of onset and end become one seizure', async () => {
    const events = [mark(1, 'Seizure onset'), mark(2, 'Eyes open'), mark(6, 'seizure END')];
    const { entries, warnings } = await datasetOf({ 'p/a.edf': flatEdf({ events }) });
    expect(timesOf(entries[0].events)).toEqual([
      [1, 5, 'sz'],
      [2, 0, 'Eyes open'],
    ]);
    expect(warnings.join()).toMatch(/joined/);
  });

  test.each([
    [{ 'p/a.edf': flatEdf({ events: [mark(1, 'Seizure')] }) }, /not both ends/],
    [{ 'p/a.edf': flatEdf(), 'p/a_events.tsv': 'onset\tduration\tvalue\n2000\t3000\tsz' }, /has a seizure at 2000 s/],
  ])('a seizure that cannot be placed leaves its recording out', (files, message) =>
    expect(datasetOf(files)).rejects.toThrow(message),
  );

  test("a recorder's notes are no labels, nor are other notes where a label file is expected", async () => {
    expect(await eventsIn({ 'p/a.edf': flatEdf({ events: [mark(0, 'Recording starts')] }) })).toEqual([null]);
    const files = {
      'p/a.edf': flatEdf({ events: [mark(1, 'Clip note')] }),
      'p/b.edf': flatEdf(),
      'p/b_events.tsv': 'onset\tduration\tvalue',
    };
    expect(await eventsIn(files)).toEqual([null, []]);
  });

  test('a label that may mean a seizure is pointed out', async () => {
    const { warnings } = await datasetOf({
      'p/a.edf': flatEdf(),
      'p/a.csv': 'start,end,label\n1,2,focal seizure\n3,4,non-seizure',
    });
    expect(warnings).toEqual([expect.stringMatching(/"focal seizure" may mean/)]);
  });
});

test.each([
  ['02', ['eyes closed', 'T1', 'T2']],
  ['03', ['rest', 'real left fist', 'real right fist']],
  ['12', ['rest', 'imagined left fist', 'imagined right fist']],
  ['09', ['rest', 'real both fists', 'real both feet']],
  ['14', ['rest', 'imagined both fists', 'imagined both feet']],
])('motor run %s has its own meanings', async (run, labels) => {
  const [events] = await eventsIn({ [`S001R${run}.edf`]: flatEdf({ events: [0, 1, 2].map((i) => mark(i, `T${i}`)) }) });
  expect(events.map(([, , label]) => label)).toEqual(labels);
});

test('a channel that BIDS marks as bad loses its name', async () => {
  const { entries } = await datasetOf({
    'sub-1_eeg.edf': flatEdf(),
    'sub-1_channels.tsv': 'name\ttype\tstatus\nCz\tEEG\tbad',
  });
  expect(entries[0].recording.signals[0].name).toBeNull();
});
