import { describe, expect, test } from 'vitest';
import { stretchesOf } from '../../signal/stretches.ts';
import { datasetOf as read, flatEdf, timesOf } from '../../testing/recording-files.ts';

const eventsOf = (...events) =>
  events.map(([onsetSeconds, durationSeconds, label]) => ({ onsetSeconds, durationSeconds, label }));
const annotated = (...events) => read({ 'p/a.edf': flatEdf({ events: eventsOf(...events) }) });
const listed = (text, name = 'a_events.tsv', seconds = 10) =>
  read({ 'p/a.edf': flatEdf({ seconds }), [`p/${name}`]: text.replaceAll('|', '\n') });
const firstEvents = ({ entries }) => timesOf(entries[0].events);

describe('the ends of a seizure', () => {
  test.each([
    ['SeizureStart', 'SeizureEnd', 0],
    ['SZONSET', 'szoffset', 0],
    ['EEGSeizureBegin', 'end of the seizure', 0],
    ['Sz 1 on', 'Sz 1 off', 0],
    ['sz_start', 'sz_stop', 1],
    ['focal seizure onset', 'Focal seizure finished', 0],
    ['Anfallsbeginn', 'Anfall Ende', 0],
    ['Début de la crise', 'fin de crise', 0],
    ['发作开始', '发作结束', 0],
  ])('"%s" and "%s" are joined', async (start, end, length) => {
    expect(firstEvents(await annotated([2, length, start], [6, length, end]))).toEqual([[2, 4, 'sz']]);
  });

  test.each(['possibleSeizure', 'seizure onset?', 'Anfall'])('"%s" is pointed out', async (label) => {
    const dataset = await annotated([2, 3, label]);
    expect([firstEvents(dataset), dataset.warnings]).toEqual([[[2, 3, label]], [expect.stringMatching(/may mean/)]]);
  });
});

describe('tables without a usual column of labels', () => {
  test.each([
    ['onset,duration,stim_type|1,2,photic', 'photic'],
    ['onset,duration,rt,what|1,2,0.4,photic', 'photic'],
    ['onset,duration,seizure|1,2,0', 'bckg'],
    ['onset,duration,seizure|1,2,yes', 'sz'],
    ['seizure_start,seizure_end,type|1,3,focal', 'sz'],
  ])('%s gives %s', async (text, label) => {
    expect(firstEvents(await listed(text))).toEqual([[1, 2, label]]);
  });

  test("a file's name makes no row a seizure", () =>
    expect(listed('onset,duration|1,2', 'a_seizures.csv')).rejects.toThrow(/no column of labels/));
});

test.each([
  ['0,640,closed|5,640,open', 10, true],
  [Array.from({ length: 30 }, (_, i) => `${5 * i},500,${i % 2}`).join('|'), 900, true],
  ['0,5,closed|5,8,open', 10, false],
])('durations that cannot be seconds get a warning (%#)', async (rows, seconds, isWarned) => {
  const { warnings } = await listed(`onset,duration,label|${rows}`, 'a_events.tsv', seconds);
  expect(warnings).toEqual(isWarned ? [expect.stringMatching(/samples or milliseconds/)] : []);
});

describe('a row a second', () => {
  const rows = (count, cells) => Array.from({ length: count }, (_, second) => cells(second)).join('|');
  const flag = (second) => +(second >= 2 && second < 5);

  test('a column for each numbered recording', async () => {
    const { entries, skipped } = await read({
      'eeg1.edf': flatEdf({ seconds: 20 }),
      'eeg2.edf': flatEdf(),
      'annotations_A.csv': `1,2|${rows(20, (i) => `${flag(i)},${i < 10 ? 0 : ''}`)}`.replaceAll('|', '\n'),
    });
    expect(entries.map(({ subject, events }) => [subject, timesOf(events)])).toEqual([
      ['eeg1', [[2, 3, 'sz']]],
      ['eeg2', []],
    ]);
    expect(skipped).toEqual([]);
  });

  test('a column of labels, with or without the seconds', async () => {
    expect(firstEvents(await listed(`seizure|${rows(10, flag)}`, 'a.csv'))).toEqual([[2, 3, 'sz']]);
    expect(firstEvents(await listed(`second;state|${rows(10, (i) => `${i + 1};${i < 4 ? 'open' : 'shut'}`)}`))).toEqual(
      [
        [0, 4, 'open'],
        [4, 6, 'shut'],
      ],
    );
  });

  test('is not taken for counted samples with a label each', async () => {
    const table = `,Fp1,label|${rows(200, (i) => `${i},${i % 30},${flag(i)}`)}`.replaceAll('|', '\n');
    expect((await read({ 'a.csv': table }, { rateHz: 100 })).entries[0].recording.durationSeconds).toBe(2);
  });

  test.each([
    [`label|${rows(40, flag)}`, /40 rows for the 10 s/],
    [`seizure|${rows(10, (i) => (i === 3 ? 'n/a' : 0))}`, /line 5.*0 or 1/],
  ])('rows that do not fit are refused (%#)', (text, message) => expect(listed(text)).rejects.toThrow(message));
});

describe('padding and bad signal', () => {
  test('are no background, and a join parts the rest', async () => {
    const { entries, warnings } = await annotated(
      [0, 1, 'sz'],
      [2, 1, 'BAD_segment'],
      [2.5, 1.5, 'Bad Interval/Userdefined'],
      [6, 50, 'boundary'],
      [8, 2, 'BAD_ACQ_SKIP'],
    );
    expect(timesOf(stretchesOf(entries[0], { positive: ['sz'], negative: [], restIsNegative: true }))).toEqual([
      [0, 1, 1],
      [1, 1, 0],
      [4, 2, 0],
      [6, 2, 0],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/BAD_ACQ_SKIP.*no window/)]);
  });

  test('label no recording', async () => expect(firstEvents(await annotated([8, 2, 'BAD_ACQ_SKIP']))).toBeNull());

  test('are not what a class is called', async () => {
    const { entries } = await annotated([0, 2, 'good'], [2, 2, 'bad'], [4, 1, 'BAD_blink'], [6, 1, 'badminton']);
    expect(entries[0].recording.segments).toEqual([{ onsetSeconds: 0, durationSeconds: 10 }]);
    expect(entries[0].events).toHaveLength(4);
  });
});

test('annotations are read in one encoding, though some would pass for UTF-8', async () => {
  const edf = Buffer.from(flatEdf({ events: eventsOf([1, 0, 'aaaa'], [5, 0, 'bbbb']) }));
  edf.set([0xd5, 0xf6, 0xd1, 0xdb], edf.indexOf('aaaa'));
  edf.set([0xd7, 0xb4, 0xcc, 0xac], edf.indexOf('bbbb'));
  const { entries } = await read({ 'a.edf': edf }, { encoding: 'gbk' });
  expect(entries[0].events.map(({ label }) => label)).toEqual(['睁眼', '状态']);
  expect((await read({ 'a.edf': edf })).entries[0].recording.warnings.join()).toMatch(/--encoding/);
});
