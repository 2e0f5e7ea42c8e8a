import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openDataset } from '../../cli/disk-datasets.ts';
import { derive } from '../../signal/derivation.ts';
import { openSource } from '../../study/plan/source.ts';
import { brainVisionHeader, datasetOf as read, flatEdf, timesOf } from '../../testing/recording-files.ts';
import { droppedFiles } from '../../ui/new-study/dropped-files.ts';

const edf = (...labels) =>
  flatEdf({ signals: labels.map((label) => ({ label, rateHz: 4, samplesUv: new Float32Array(40) })) });
const edfsAt = (paths) => Object.fromEntries(paths.split(' ').map((path) => [`${path}.edf`, edf('Cz')]));
const subjectsIn = ({ entries }) => entries.map(({ subject }) => subject).join(' ');
const namesIn = ({ entries }) => entries[0].recording.signals.map(({ name }) => name);
const tsv = (...rows) => rows.map((row) => row.replaceAll(' ', '\t')).join('\n');
const RUN = 'sub-01/eeg/sub-01_task-x_run-1';

function onDisk(contents) {
  const root = mkdtempSync(join(tmpdir(), 'layouts-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    if (content.constructor === Object) symlinkSync(content.link, join(root, path));
    else writeFileSync(join(root, path), content);
  }
  return root;
}

describe('who is who', () => {
  test.each([
    ['anna/2024-01-05/a anna/2024-02-09/a ben/20240305_1030/a ben/5Apr2024/a', 'anna anna ben ben'],
    ['2024-01-05/anna/a 2024-01-05/ben/a 2024-02-09/anna/a', 'anna ben anna'],
    ['anna_2024-01-05/a anna_day2/a ben_rest/a ben_task/a', 'anna anna ben ben'],
    ['anna/eyes_closed/a anna/eyes_open/a ben/pre/a', 'anna anna ben'],
    ['anna/coffee/a anna/tea/a ben/coffee/a ben/tea/a', 'anna anna ben ben'],
    ['coffee/anna/a coffee/ben/a coffee/cy/a tea/anna/a tea/ben/a tea/cy/a', 'anna ben cy anna ben cy'],
    ['anna/S1/a anna/S2/a anna/S3/a ben/S1/a', 'anna anna anna ben'],
    ['north/anna/a north/ben/a south/cy/a', 'anna ben cy'],
    ['rest/anna rest/ben task/anna task/ben', 'anna ben anna ben'],
    ['controls/anna controls/ben patients/cy', 'anna ben cy'],
    ['Subject00_1 Subject00_2 Subject01_1', 'Subject00 Subject00 Subject01'],
    ['coffee/Subject01 coffee/Subject02 tea/subject_1', 'Subject01 Subject02 Subject01'],
    ['study/P01_a study/P02_a', 'P01 P02'],
    ['anna_1 anna_2 ben_1', 'anna anna ben'],
    ['eeg1 eeg2', 'eeg1 eeg2'],
    ['anna_1 anna_2', 'clinic clinic'],
    ['night1 night2 run3', 'clinic clinic clinic'],
    ['2024-01-05/a 2024-01-06/a', 'clinic clinic'],
    ['chewing walking', 'clinic clinic'],
  ])('%s are of %s, which is said', async (paths, subjects) => {
    const dataset = await read(edfsAt(paths));
    expect(subjectsIn(dataset)).toBe(subjects);
    expect(dataset.warnings).toEqual([expect.stringMatching(/were taken (to be of|as one person).*--subject-pattern/)]);
  });

  test.each(['anna ben', '2001 2002', 'control01 patient01', 'P_ID01 P_ID02', 'april may'])(
    'the folders %s need no word',
    async (names) => {
      const dataset = await read(edfsAt(names.replace(/\S+/g, '$&/a')));
      expect([subjectsIn(dataset), dataset.warnings]).toEqual([names, []]);
    },
  );

  test('a pattern outranks the names, and says what it misses', async () => {
    const files = edfsAt('x/a.(1)-anna x/b.(1)-ben y/c.(1)-anna z/d');
    const dataset = await read(files, { subjectPattern: '*.(?)-{subject}.edf' });
    expect(subjectsIn(dataset)).toBe('anna ben anna z');
    expect(dataset.warnings).toEqual([expect.stringMatching(/misses 1 of 4 recordings, such as z\/d.edf/)]);
    await expect(read(files, { subjectPattern: '*.edf' })).rejects.toThrow(/must hold \{subject\} once/);
  });

  test.each([
    { 'people.csv': 'File;Subject ID\na.edf;anna\nb;ben\nc.edf;anna' },
    { 'labels.csv': 'file,start,end,label,subject\na.edf,1,2,sz,anna\nb.edf,,,,ben\nc.edf,,,,anna' },
    Object.fromEntries(
      ['anna', 'ben', 'anna'].map((name, i) => [
        `${'abc'[i]}_events.tsv`,
        tsv('onset duration label patient', `1 2 sz ${name}`),
      ]),
    ),
  ])('a column of subjects is taken from %j', async (tables) => {
    const dataset = await read({ ...edfsAt('a b c'), ...tables });
    expect([subjectsIn(dataset), dataset.skipped]).toEqual(['anna ben anna', []]);
  });

  test('a table of samples is of the person in its column, and is left out if it has several', async () => {
    const table = (subjectAt) =>
      [
        'time,Fp1,Fp2,subject',
        ...Array.from({ length: 200 }, (_, i) => `${i / 100},${i % 30},${i % 17},${subjectAt(i)}`),
      ].join('\n');
    const dataset = await read({ 'a.csv': table(() => 'anna'), 'b.csv': table((i) => (i < 100 ? 'ben' : 'cy')) });
    expect(subjectsIn(dataset)).toBe('anna');
    expect(dataset.skipped).toEqual([{ path: 'b.csv', reason: expect.stringMatching(/both "ben" and "cy"/) }]);
  });
});

describe('BIDS', () => {
  const inherited = {
    [`${RUN}_eeg.edf`]: edf('Fp1', 'Fp2', 'F7', 'T3'),
    'channels.tsv': tsv('name type', 'Fp2 EOG'),
    'task-x_channels.tsv': tsv('name type status', 'Fp1 EOG good', 'Fp2 EEG n/a', 'F7 EEG bad', 'T3 EEG good'),
    'task-x_events.tsv': tsv('onset duration trial_type', '1 1 far'),
    'sub-01/sub-01_task-x_events.tsv': tsv('onset duration trial_type', '2 3 near'),
    'sub-01/sub-01_task-y_events.tsv': tsv('onset duration trial_type', '4 1 other'),
    'task-x_eeg.json': '{"EEGReference": "Cz", "SamplingFrequency": 500}',
    [`${RUN}_eeg.json`]: '{"SamplingFrequency": 4}',
  };

  test.each(['', 'sub-01', `${RUN}_eeg.edf`])('the nearest sidecars apply when "%s" is opened', async (path) => {
    const dataset = await openDataset(join(onDisk(inherited), path));
    const [{ recording, events }] = dataset.entries;
    expect(namesIn(dataset)).toEqual([null, 'Fp2', null, 'T7']);
    expect(timesOf(events)).toEqual([[2, 3, 'near']]);
    expect(derive(recording.signals, 'Cz-T7')).toEqual([{ signal: 3, weight: -1 }]);
    expect(recording.warnings).toEqual([expect.stringMatching(/marks Fp1, F7 as bad/)]);
  });

  test.each([
    [['EEG 1', 'EEG 2', 'EEG 3'], ['F7 EEG good', 'T7 EEG good', 'P7 EEG good'], ['F7', 'T7', 'P7'], /"EEG 1" is F7/],
    [
      ['EEG Fp1-Ref', 'EEG F7-Ref', 'EEG T3-Ref'],
      ['T7 EEG good', 'F7 EEG bad'],
      ['Fp1', null, 'T7'],
      /marks EEG F7-Ref/,
    ],
    [['F7', 'T7', 'P7'], ['F7 SEEG good', 'T7 ECOG good', 'P7 n/a n/a'], [null, null, 'P7'], /marks F7, T7/],
    [['1', '2', '3'], ['F7 EEG good', 'T7 EEG good'], [null, null, null], /names "F7, T7", which the recording lacks/],
  ])('the signals %j with the list %j are %j', async (labels, rows, names, warning) => {
    const dataset = await read({
      [`${RUN}_eeg.edf`]: edf(...labels),
      [`${RUN}_channels.tsv`]: tsv('name type status', ...rows),
    });
    expect(namesIn(dataset)).toEqual(names);
    expect(dataset.entries[0].recording.warnings.join()).toMatch(warning);
  });

  test.each([
    ['placed on Cz', ['Fz', 'Pz'], [{ signal: 0, weight: 1 }]],
    ['between Cz and CPz', ['Fz', 'Pz'], null],
    ['average', ['Fz', 'Pz'], null],
    [
      'Cz',
      ['Fz', 'Cz'],
      [
        { signal: 0, weight: 1 },
        { signal: 1, weight: -1 },
      ],
    ],
  ])('with the reference "%s", %j give Fz-Cz as %j', async (EEGReference, labels, derivation) => {
    const { entries } = await read({
      [`${RUN}_eeg.edf`]: edf(...labels),
      'eeg.json': JSON.stringify({ EEGReference }),
    });
    expect(derive(entries[0].recording.signals, 'Fz-Cz')).toEqual(derivation);
  });

  test('channels with different references are not subtracted', async () => {
    const { entries } = await read({
      [`${RUN}_eeg.edf`]: edf('C3', 'C4', 'P3'),
      [`${RUN}_channels.tsv`]: tsv('name type reference', 'C3 EEG left', 'C4 EEG right', 'P3 EEG left'),
    });
    expect(['C3-C4', 'C3-P3'].map((pair) => derive(entries[0].recording.signals, pair)?.length)).toEqual([
      undefined,
      2,
    ]);
  });

  test("BrainVision's shared reference is an electrode", async () => {
    const header = brainVisionHeader({ channels: ['Fz,Cz,0.1,µV', 'Pz,Cz,0.1,µV'] });
    const { entries } = await read({ 'a.vhdr': header, 'a.eeg': new Uint8Array(400) });
    expect(derive(entries[0].recording.signals, 'Cz-Pz')).toEqual([{ signal: 1, weight: -1 }]);
  });

  test('other types of data are listed and not read', async () => {
    const others = ['sub-02/emg/sub-02_task-x_emg', 'sub-02/ieeg/sub-02_task-x_ieeg'];
    const dataset = await read(edfsAt([`${RUN}_eeg`, ...others].join(' ')));
    expect(subjectsIn(dataset)).toBe('sub-01');
    expect(dataset.skipped.map(({ reason }) => reason)).toEqual([
      expect.stringMatching(/EMG/),
      expect.stringMatching(/intracranial/),
    ]);
  });

  const withEvents = (options, ...rows) =>
    read({ [`${RUN}_eeg.edf`]: edf('Cz'), [`${RUN}_events.tsv`]: tsv(...rows) }, options);

  test('a row with n/a for its onset or label is left out, unless it may be a seizure', async () => {
    const header = 'onset duration trial_type value';
    const { entries, warnings } = await withEvents(
      {},
      header,
      '1 n/a n/a 11',
      'n/a n/a n/a 12',
      '3 n/a n/a 12',
      '4 1 n/a n/a',
    );
    expect(timesOf(entries[0].events)).toEqual([
      [1, 0, '11'],
      [3, 0, '12'],
    ]);
    expect(warnings.join()).toMatch(/n\/a were left out: 2/);
    await expect(withEvents({}, header, 'n/a 3 sz 1')).rejects.toThrow(/the onset is "n\/a"/);
  });

  test('the column of labels can be chosen', async () => {
    const rows = ['onset duration type value hand', '1 0 Markers left a', '5 0 Markers right b'];
    const labelsBy = async (labelColumn) =>
      (await withEvents({ labelColumn }, ...rows)).entries[0].events.map(({ label }) => label);
    expect([await labelsBy(undefined), await labelsBy('Hand')]).toEqual([
      ['left', 'right'],
      ['a', 'b'],
    ]);
    await expect(labelsBy('foot')).rejects.toThrow(/no column "foot".*value, hand/);
  });
});

describe('nothing vanishes', () => {
  test('each file that may hold samples or labels is listed once', async () => {
    const strangers = {
      'p/.b.edf': edf('Cz'),
      'p/a_scored.tsv': '# Scorer: 1\n\nten\t22\tFIA',
      'p/a.xml': '<events/>',
      'p/lone.eeg': 'samples',
      'p/lost_events.tsv': tsv('onset duration label', '1 2 sz'),
      'q/b.npy': 'samples',
    };
    const { skipped } = await read({
      'p/a.edf': edf('Cz'),
      'README.txt': '2 people',
      'p/cap.png': '',
      'p/._a.edf': '',
      ...strangers,
    });
    expect(skipped.map(({ path }) => path).sort()).toEqual(Object.keys(strangers).sort());
  });

  test('links are followed, and a broken one or a pointer is named', async () => {
    const { entries, skipped } = await openDataset(
      onDisk({
        '.git/annex/objects/one': edf('Cz'),
        'a/a.edf': { link: '../.git/annex/objects/one' },
        'b/a.edf': { link: '../.git/annex/objects/two' },
        'c/a.vhdr': brainVisionHeader(),
        'c/a.eeg': '/annex/objects/MD5E-s4000--0123456789abcdef.eeg\n',
        'd/a.edf': edf('Cz'),
        'd/a_events.tsv': { link: '../.git/annex/objects/three' },
      }),
    );
    expect(entries.map(({ recording }) => recording.path)).toEqual(['a/a.edf']);
    expect(skipped).toEqual(
      ['b/a.edf', 'c/a.vhdr', 'd/a.edf'].map((path) => ({
        path,
        reason: expect.stringMatching(/link or pointer.*datalad get/),
      })),
    );
  });

  test('a dropped folder tells of the links that the browser left out or cannot open', async () => {
    const entryOf = (fullPath, content) => {
      const name = fullPath.split('/').at(-1);
      if (content?.constructor !== Object)
        return {
          name,
          fullPath,
          isFile: true,
          file: (give, fail) => (content === null ? fail(new Error('not found')) : give(new Blob([content]))),
        };
      const waiting = Object.entries(content).map(([child, inner]) => entryOf(`${fullPath}/${child}`, inner));
      return { name, fullPath, createReader: () => ({ readEntries: (give) => give(waiting.splice(0)) }) };
    };
    const folder = entryOf('/ds', {
      '.datalad': { config: '' },
      'sub-1': { eeg: { 'sub-1_task-x_run-1_eeg.edf': edf('Cz'), 'sub-1_task-x_eeg.json': '{}' } },
      'sub-2': { eeg: { 'sub-2_task-x_eeg.json': '{}', 'sub-2_task-x_events.tsv': 'onset\tduration\n' } },
      'sub-3': { eeg: { 'sub-3_task-x_eeg.edf': null } },
    });
    const chosen = await droppedFiles({ items: [{ webkitGetAsEntry: () => folder }] });
    const { skipped, warnings } = await openSource({ ...chosen, readChoices: {} });
    expect(skipped.map(({ reason }) => reason)).toEqual([
      expect.stringMatching(/^sub-2.*describes a recording that is not there/),
      expect.stringMatching(/^sub-3.*is a link/),
    ]);
    expect(warnings.join()).toMatch(/ds is a DataLad dataset/);
  });
});
