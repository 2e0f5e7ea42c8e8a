// Has a release write its fixtures, from simulated recordings alone, and records what it reads from them.
// Usage: node e2e/releases/make.js BUILT_CHECKOUT fixtures/release-N

import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { commandOf, helpEntries, keyPaths, observeApi, observeCommands } from './observe.js';
import { recordPage } from './make-page.js';

if (process.argv.length !== 4)
  throw new Error('Give a built checkout of the release, and a new folder for its fixtures.');
const [build, folder] = process.argv.slice(2).map((path) => resolve(path));
mkdirSync(folder);
const here = mkdtempSync(join(tmpdir(), 'electrode-studio-'));
const command = commandOf(build, here);
const words = (line) => line.split(' ');
const save = (name, value) => writeFileSync(join(folder, name), `${JSON.stringify(value)}\n`);

// A study's size grows with its channels, so most are left out.
const without = (electrodes) => words(electrodes).flatMap((name) => ['--rename', `EEG ${name}-REF=`]);
const FEWER = without('Fp1 Fp2 F3 Fz F4 C3 Pz P4 O2');
const UNUSED = 'Fp1 Fp2 F3 Fz F4 C3 Cz C4 P3 Pz P4 O1 O2';
const [FEWEST, FEWEST_IN_CORPUS] = [UNUSED, UNUSED.toUpperCase()].map(without);
const TRAINING = '--task seizure --episodes 20 --no-cache';
const SIMULATE = words('simulate recordings --subjects 4 --seizures-per-subject 2 --artifacts');

/** Each experiment with every flag of its own. */
const EXPERIMENTS = {
  'one-class': '--electrodes F7,T7 --setup F8-T8:Right',
  'rank-preservation': '--sizes 2 --designs 4 --seeds 2',
  searches: '--sizes 2',
  'paper-model': '--sizes 2 --episodes 1',
  retrain: '--electrodes F7,T7 --model-out retrained.model.json',
  alarms: '--electrodes F7,T7',
  'cnn-lstm': '--sizes 2 --episodes 2',
  'ear-channels': '--sizes 2 --episodes 2',
  'forest-ranking': '--workers 2',
  'eegnet-ranking': '--workers 2',
  'single-patients': '--sizes 2',
  'artifact-detector': '--electrodes F7,T7',
  'artifact-veto': '--electrodes F7,T7',
};
const experiments = Object.entries(EXPERIMENTS).map(([name, flags]) => ({ name, flags: words(flags) }));

const WRITING = [
  SIMULATE,
  [
    ...words(`run recordings ${TRAINING} --window-seconds 4 --max-windows-per-class 150 --out study.eegstudy`),
    ...FEWER,
  ],
  ...experiments.map(({ name, flags }) => ['experiment', name, 'study.eegstudy', 'recordings', ...flags, ...FEWER]),
  words('simulate corpus --tusz-hours 7'),
  [...words(`run corpus ${TRAINING} --max-windows-per-class 100 --out holdout.eegstudy`), ...FEWEST_IN_CORPUS],
  ...[1, 2].map((k) => [
    ...words(`score holdout.eegstudy corpus --shard ${k}/2 --out ${k}.shard`),
    ...FEWEST_IN_CORPUS,
  ]),
  words('apply holdout.eegstudy recordings --out applied.eegstudy'),
  words('artifact recordings --budget-kb 1 --out detector.json'),
];
const FILES = words(
  'study.eegstudy holdout.eegstudy applied.eegstudy 1.shard 2.shard retrained.model.json detector.json',
);

const ranking = (study) => words(`rank ${study} --top all --format json`);
const one = (line, read) => ({ commands: [words(line)], read });
const scored = (line, flags) => ({
  commands: [[...words(`${line} --out new.eegstudy`), ...flags], ranking('new.eegstudy')],
});
const EVENTS = 'recordings/sub-01/eeg/sub-01_task-seizure_events.tsv';

/** What follows from the files and the simulator alone. A later build must give the same values. */
const SAME_VALUES = {
  'the scores of a study': { commands: [words('rank study.eegstudy --sizes 2-4,10 --top all --format json')] },
  'the table of a study': one('rank study.eegstudy --weights 20,0.2,2 --sizes 2 --format csv', 'csv'),
  'the experiments of a study': one('report study.eegstudy --json'),
  'the devices of a study': one('devices study.eegstudy --device F7,T7:Band --compare e-glass F7,T7:Band --json'),
  'the alarms of a study': one('export-alarms study.eegstudy --electrodes F7,T7 --out events', 'events'),
  'the detector of a study': one('export-artifact study.eegstudy --out written.c', 'c'),
  'a holdout study': one('rank holdout.eegstudy --top all --format csv', 'csv'),
  'an applied study': one('rank applied.eegstudy --top all --format csv', 'csv'),
  'the provenance of an applied study': one('report applied.eegstudy --json'),
  'merged shards': { commands: [words('merge 2.shard 1.shard --out new.eegstudy'), ranking('new.eegstudy')] },
  'a saved detector': one('export-artifact detector.json --out written.c', 'c'),
  'designs, scored again with stored models': scored('score study.eegstudy recordings --sizes 2,5', FEWER),
  'stored models, applied': scored('apply study.eegstudy recordings --sizes 2 --own-windows 1', FEWEST),
  'a design space': one('space --montage tcp-22 --json'),
  'a folder': one('inspect recordings --json'),
  'a recording': one('inspect recordings/sub-01/eeg/sub-01_task-seizure_eeg.edf --json'),
  'scored events': one(`score-events ${EVENTS} ${EVENTS} --duration 3600 --rules szcore --json`),
};

/** What a better method may change. A later build must give the same keys. */
const SAME_KEYS = {
  'a design of a stored study, retrained': {
    commands: [
      [
        ...words('experiment retrain study.eegstudy recordings --electrodes F8,T8 --out new.eegstudy'),
        '--model-out',
        'written.model.json',
        ...FEWER,
      ],
    ],
    read: 'model',
  },
  importance: { commands: [[...words('importance recordings --task seizure --subject sub-01 --json'), ...FEWEST]] },
  artifact: one('artifact recordings --channels F7-T7 --budget-kb 1 --json'),
  'one-class': one(
    'one-class recordings --task seizure --window-seconds 4 --subject sub-01 --setup F7-T7:Left --workers 1 --json',
  ),
  // Only the alpha task has a recommendation and quoted figures, and the command simulates no such recordings.
  'the one-class report of the alpha study': one('report alpha --json', 'oneClass'),
};

/** Help lists choices in brackets, or as the start of a flag's description. */
function choicesIn(entry) {
  const bracketed = /\(choices: (.*?)(, default:|\))/.exec(entry)?.[1];
  return bracketed ? JSON.parse(`[${bracketed}]`) : (/ {2}((?:[\w-]+, ){4,}[\w-]+)/.exec(entry)?.[1].split(', ') ?? []);
}

async function listCommands() {
  const names = Object.keys(helpEntries(await command(['--help']))).filter((name) => !/^(-|help$)/.test(name));
  const commands = {};
  for (const name of names) {
    const flags = Object.entries(helpEntries(await command([name, '--help']))).filter(([flag]) => /^--/.test(flag));
    commands[name] = Object.fromEntries(
      flags.map(([flag, entry]) => [flag, { takesValue: entry.startsWith(' <'), choices: choicesIn(entry) }]),
    );
  }
  return commands;
}

async function record(probes, keep) {
  const recorded = {};
  for (const [name, probe] of Object.entries(probes))
    recorded[name] = { ...probe, expected: keep(await observeCommands(build, here, probe)) };
  return recorded;
}

for (const args of WRITING) {
  console.error(args.slice(0, 2).join(' '));
  await command(args);
}
for (const name of FILES) cpSync(join(here, name), join(folder, name));

const api = await observeApi(build, here);
save('api.json', { values: api.values, keys: keyPaths(api.keys) });
save('commands.json', {
  flags: await listCommands(),
  experiments,
  simulate: SIMULATE,
  values: await record(SAME_VALUES, (value) => value),
  keys: await record(SAME_KEYS, keyPaths),
  benchKeys: keyPaths(await observeCommands(build, here, one('bench --json'))),
});
const { storage, shown } = await recordPage(build);
save('storage.json', storage);
save('page.json', shown);
rmSync(here, { recursive: true });
