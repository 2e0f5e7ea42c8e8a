import {
  copyFileSync,
  linkSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import * as api from './api.ts';
import { applyCommand } from './commands/apply.ts';
import { artifactCommand } from './commands/artifact.ts';
import { experimentCommand } from './commands/experiment.ts';
import { exportAlarmsCommand } from './commands/export-alarms.ts';
import { exportArtifactCommand } from './commands/export-artifact.ts';
import { mergeCommand } from './commands/merge.ts';
import { runCommand } from './commands/run.ts';
import { scoreCommand } from './commands/score.ts';
import { simulateCommand } from './commands/simulate.ts';
import { checkOutputs } from './output-files.ts';
import { announceReplacement, openStudy, writeStudyFile } from './study-files.ts';
import { checkpointFolder } from './value-files.ts';

const COMMANDS = [
  applyCommand,
  artifactCommand,
  experimentCommand,
  exportAlarmsCommand,
  exportArtifactCommand,
  mergeCommand,
  runCommand,
  scoreCommand,
  simulateCommand,
];

vi.mock('./output.ts', async (original) => ({ ...(await original()), printLines: async () => {} }));

let here;
const at = (path) => `${here}/${path}`;
const contents = () =>
  readdirSync(here, { recursive: true, withFileTypes: true }).map((entry) => [
    entry.name,
    entry.isFile() && readFileSync(join(entry.parentPath, entry.name), 'latin1'),
  ]);

/** A word that begins with @ is a path in the test's folder. */
function command(line) {
  const [name, ...words] = line.split(' ').map((word) => (word.startsWith('@') ? at(word.slice(1)) : word));
  return COMMANDS.map((make) => make())
    .find((own) => own.name() === name)
    .parseAsync(words, { from: 'user' });
}

beforeEach(() => {
  here = mkdtempSync(join(tmpdir(), 'outputs-'));
  for (const name of [
    'study.eegstudy',
    'holdout.eegstudy',
    '1.shard',
    '2.shard',
    'detector.json',
    'retrained.model.json',
  ])
    copyFileSync(new URL(`../../fixtures/release-1/${name}`, import.meta.url), at(name));
  mkdirSync(at('data'));
  writeFileSync(at('data/a.edf'), '0       samples');
  writeFileSync(at('data/a_events.tsv'), '');
  writeFileSync(at('data.zip'), zipSync({ 'a.edf': new Uint8Array(9) }));
  writeFileSync(at('main.c'), '/* Firmware. */');
  symlinkSync(at('data.zip'), at('zip-link'));
  symlinkSync(at('absent'), at('dangling'));
  symlinkSync(at('holdout.eegstudy'), at('soft'));
  linkSync(at('holdout.eegstudy'), at('hard'));
});
afterEach(() => rmSync(here, { recursive: true }));

const RETRAIN = 'experiment retrain @holdout.eegstudy @data --electrodes F7,T7';

test.each([
  ['run @data.zip --task seizure --out @data.zip', 'is not a study'],
  ['run @data.zip --task seizure --out @zip-link', 'is not a study'],
  ['run @data --task seizure --out @data/a.edf', 'is not a study'],
  ['run @data --task seizure --out @data/a_events.tsv', 'is an input'],
  ['run @data --task seizure --out @dangling', 'is a link'],
  ['run @data --task seizure --out @data.zip/a', 'is not a folder'],
  ['run @data --task seizure --out @new/', 'names a folder'],
  ['run @data --task seizure --shard 1/2 --out @study.eegstudy', 'is not a shard'],
  ['score @holdout.eegstudy @data --out @data/../holdout.eegstudy', 'is an input'],
  ['score @soft @data --out @holdout.eegstudy', 'is an input'],
  ['apply @holdout.eegstudy @data --out @hard', 'is an input'],
  ['merge @1.shard @2.shard --out @2.shard', 'is not a study'],
  [`${RETRAIN} --model-out @study.eegstudy`, 'is not a model file'],
  [`${RETRAIN} --out @new --model-out @./new`, 'two outputs'],
  [`${RETRAIN} --out @data.zip`, 'is not a study'],
  ['artifact @data --out @retrained.model.json', 'is not an artifact detector'],
  ['artifact @data --export-c @main.c', 'is not an exported C file'],
  ['export-artifact --out @study.eegstudy', 'is not an exported C file'],
  ['export-alarms @study.eegstudy --out @absent/../data', 'is not empty'],
  ['simulate @absent/../data', 'already holds'],
])('%s is refused, and changes nothing', async (line, reason) => {
  const before = contents();
  await expect(command(line)).rejects.toThrow(reason);
  expect(contents()).toEqual(before);
});

test('an earlier result of the same kind, or an empty file, may be replaced', async () => {
  writeFileSync(at('a.c'), '');
  for (const source of ['', ' @detector.json']) await command(`export-artifact${source} --out @a.c`);
  expect(readFileSync(at('a.c'), 'utf8')).toContain('Simulated');
  await checkOutputs(
    [
      [at('1.shard'), 'a shard'],
      [at('detector.json'), 'an artifact detector'],
      [at('retrained.model.json'), 'a model file'],
    ],
    [here],
  );
});

test('a study whose experiments would be lost is announced and kept, and no other is', async () => {
  const [path, notes] = [at('study.eegstudy'), []];
  const tell = (note) => notes.push(note);
  const [study, other] = [await openStudy(path), await openStudy(at('holdout.eegstudy'))];
  const { searches, ...others } = study.results;
  await writeStudyFile(path, { ...study, results: others }, tell, 'searches');
  await writeStudyFile(at('holdout.eegstudy'), { ...other, name: 'Renamed' }, tell);
  expect([searches, notes]).toEqual([expect.anything(), []]);

  const old = readFileSync(path);
  await announceReplacement(path, tell);
  await writeStudyFile(path, other, tell);
  writeFileSync(path, old.subarray(0, 500));
  await writeStudyFile(path, other, tell);
  expect(notes).toEqual(
    [/holds experiments.*alarms/, /alarms.*study.old-1/, /does not open.*study.old-2/].map((words) =>
      expect.stringMatching(words),
    ),
  );
  expect(readFileSync(at('study.old-1.eegstudy')).equals(old)).toBe(true);
});

test('the API saves over a study, even twice at once, but over nothing else', async () => {
  const study = await api.openStudy(at('holdout.eegstudy'));
  await expect(api.saveStudy(study, at('data.zip'))).rejects.toThrow('is not a study');
  await Promise.all([1, 2].map(() => api.saveStudy(study, at('holdout.eegstudy'))));
  expect(await api.openStudy(at('holdout.eegstudy'))).toEqual(study);
});

test('a run that ends leaves the checkpoints of another, unless they were abandoned', async () => {
  const [first, second, abandoned] = [1, 2, 3].map((job) => checkpointFolder(at('a.checkpoint'), job));
  await abandoned.put('step', 3);
  utimesSync(at(`a.checkpoint/${readdirSync(at('a.checkpoint'))[0]}`), 1e9, 1e9);
  await first.put('step', 1);
  await second.put('step', 2);
  await first.clear();
  expect([await second.get('step'), readdirSync(at('a.checkpoint')).length]).toEqual([2, 1]);
  await second.clear();
  expect(readdirSync(here)).not.toContain('a.checkpoint');
});
