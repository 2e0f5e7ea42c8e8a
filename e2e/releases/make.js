// Has a release write its fixtures, from simulated recordings alone, and records what it reads from them.
// Usage: node e2e/releases/make.js BUILT_CHECKOUT fixtures/release-N

import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { commandOf, helpEntries, keyPaths, observeApi, observeCommands, readJson, simulateAll } from './observe.js';
import { recordPage } from './make-page.js';

if (process.argv.length !== 4)
  throw new Error('Give a built checkout of the release, and a new folder for its fixtures.');
const [build, folder] = process.argv.slice(2).map((path) => resolve(path));
mkdirSync(folder);
const here = mkdtempSync(join(tmpdir(), 'electrode-studio-'));
const command = commandOf(build, here);
const words = (line) => line.split(' ');

/** Every clone carries the fixtures, so the large ones are compressed. */
function save(name, value) {
  const json = `${JSON.stringify(value)}\n`;
  if (json.length < 100_000) writeFileSync(join(folder, name), json);
  else writeFileSync(join(folder, `${name}.gz`), gzipSync(json));
}

// A study's size grows with its channels, so most are left out.
const without = (electrodes) => words(electrodes).flatMap((name) => ['--rename', `EEG ${name}-REF=`]);
const FEWER = without('Fp1 Fp2 F3 Fz F4 C3 Pz P4 O2');
const UNUSED = 'Fp1 Fp2 F3 Fz F4 C3 Cz C4 P3 Pz P4 O1 O2';
const [FEWEST, FEWEST_IN_CORPUS] = [UNUSED, UNUSED.toUpperCase()].map(without);
const TRAINING = '--task seizure --episodes 20 --no-cache';
const SMALL = '--episodes 20 --no-cache --window-seconds 4 --max-windows-per-class 50';
const AS_TRIALS = '--positive sz --negative eyem --negative musc --negative chew';
const FIVE = without(UNUSED.replace('Cz', 'P7 P8'));
const FEW_RINGS = without('L4 L5 L6 L7 L8 R4 R5 R6 R7 R8');

const markedBad = (electrode) => `name\ttype\tstatus\nEEG ${electrode}-REF\tEEG\tbad\n`;
const RECORDINGS = {
  simulate: words('simulate recordings --subjects 4 --seizures-per-subject 2 --artifacts'),
  simulateToo: [
    words('simulate gaps --subjects 3 --seizures-per-subject 1 --seed 2'),
    words('simulate rings --subjects 3 --seizures-per-subject 1 --ear-rings'),
  ],
  addedFiles: {
    'rings/sub-02/eeg/sub-02_task-seizure_channels.tsv': markedBad('L3'),
    'gaps/sub-02/eeg/sub-02_task-seizure_channels.tsv': markedBad('P8'),
  },
};

/** Each experiment with every flag of its own. */
const EXPERIMENTS = {
  'one-class': '--electrodes F7,T7 --setup F8-T8:Right',
  'rank-preservation': '--sizes 2 --designs 4 --seeds 2 --steps 20',
  searches: '--sizes 2',
  'max-hz': '--sizes 2 --max-hz 25',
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
  [
    ...words(`run recordings ${TRAINING} --window-seconds 4 --max-windows-per-class 100 --out study.eegstudy`),
    ...FEWER,
  ],
  ...experiments.map(({ name, flags }) => ['experiment', name, 'study.eegstudy', 'recordings', ...flags, ...FEWER]),
  words('simulate corpus --tusz-hours 7'),
  [...words(`run corpus ${TRAINING} --max-windows-per-class 50 --out holdout.eegstudy`), ...FEWEST_IN_CORPUS],
  ...[1, 2].map((k) => [
    ...words(`score holdout.eegstudy corpus --shard ${k}/2 --out ${k}.shard`),
    ...FEWEST_IN_CORPUS,
  ]),
  words('apply holdout.eegstudy recordings --no-outputs --out applied.eegstudy'),
  [...words(`run rings --task seizure ${SMALL} --out sites.eegstudy`), ...FEW_RINGS],

  [...words(`run gaps recordings --task seizure ${SMALL} --out cohorts.eegstudy`), ...FEWEST],
  [...words(`run gaps --task seizure --montage recorded ${SMALL} --out referential.eegstudy`), ...FIVE],
  // The motor task is referential too, and has features of its own, which are centred on each person.
  [...words(`run recordings --task motor ${AS_TRIALS} ${SMALL} --out centred.eegstudy`), ...FEWEST],
  words('artifact recordings --budget-kb 1 --out detector.json'),
];
const FILES = [
  ...words('study holdout applied sites cohorts referential centred').map((name) => `${name}.eegstudy`),
  ...words('1.shard 2.shard detector.json'),
];

const ranking = (study) => words(`rank ${study} --top all --format json`);
const one = (line, read) => ({ commands: [words(line)], read });
const scored = (line, flags) => ({
  commands: [[...words(`${line} --out new.eegstudy`), ...flags], ranking('new.eegstudy')],
});
const EVENTS = 'recordings/sub-01/eeg/sub-01_task-seizure_events.tsv';

/** What follows from the files and the simulator alone. A later build must give the same values. */
const SAME_VALUES = {
  'the scores of a study': { commands: [words('rank study.eegstudy --sizes 2-4,10 --top all --format json')] },
  'the table of a study': one(
    'rank study.eegstudy --weights 20,0.2,2 --sizes 2-4 --form glasses --min-loose-auc 0.4 --power-per channel --format csv',
    'csv',
  ),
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
  'a layout of own sites, on demand': one('devices sites.eegstudy --device L1,R1,R3:Buds --json'),
  'own sites, of which a person lacks one, scored again': scored('score sites.eegstudy rings --sizes 2,3', FEW_RINGS),
  'the report of two cohorts': one('report cohorts.eegstudy --json'),
  'two cohorts, scored again': scored('score cohorts.eegstudy gaps recordings --sizes 2,4', FEWEST),
  'the first of two cohorts, scored again': scored('score cohorts.eegstudy gaps --sizes 2', FEWEST),
  'a referential layout, on demand': one('devices referential.eegstudy --device F7,T7,Cz:Band --json'),
  'a referential study, scored again': scored('score referential.eegstudy gaps', FIVE),
  'a referential study, applied': scored('apply referential.eegstudy recordings', FIVE),
  'a centred layout, on demand': one('devices centred.eegstudy --device F7,T7,T8:Band --json'),
  'a centred study, applied': scored(`apply centred.eegstudy recordings ${AS_TRIALS}`, FEWEST),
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
  'an experiment on recordings that lack a channel': {
    commands: [
      [
        ...words('experiment retrain sites.eegstudy rings --electrodes L2,L3 --out new.eegstudy'),
        ...words('--model-out written.model.json'),
        ...FEW_RINGS,
      ],
    ],
    read: 'model',
  },
  'a new referential study': scored(`run gaps --task seizure --montage recorded ${SMALL}`, FIVE),
  'two devices that cannot be told apart': one('devices dementia --compare e-glass ceribell --check-estimates --json'),
  importance: { commands: [[...words('importance recordings --task seizure --subject sub-01 --json'), ...FEWEST]] },
  artifact: one('artifact recordings --channels F7-T7 --budget-kb 1 --json'),
  'one-class': one(
    'one-class recordings --task seizure --window-seconds 4 --subject sub-01 --setup F7-T7:Left --workers 1 --json',
  ),
  // Only the alpha task has a recommendation and quoted figures, and the command simulates no such recordings.
  'the one-class report of the alpha study': one('report alpha --json', 'oneClass'),
};

/** These are judgements and advice, which a stricter standard may change. The numbers under them may not change. */
const CLAIMS = /^(tiedWithBest|tied|contenders|supported|percentileSupported|cheapestAsGood|morePeople|verdict)$/;

/** A null holds a later build to the key alone. */
function withoutClaims(value) {
  const keysOf = (claim) => Object.fromEntries(Object.keys(claim).map((key) => [key, null]));
  return JSON.parse(JSON.stringify(value), (key, item) => {
    if (!CLAIMS.test(key)) return item;
    return key === 'verdict' && item?.sentence ? keysOf(item) : null;
  });
}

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

await simulateAll(build, here, RECORDINGS);
for (const args of WRITING) {
  console.error(args.slice(0, 2).join(' '));
  await command(args);
}
for (const name of FILES) cpSync(join(here, name), join(folder, name));
save('retrained.model.json', readJson(join(here, 'retrained.model.json')));

const api = await observeApi(build, here);
save('api.json', { values: withoutClaims(api.values), keys: keyPaths(api.keys) });
save('commands.json', {
  flags: await listCommands(),
  experiments,
  ...RECORDINGS,
  values: await record(SAME_VALUES, withoutClaims),
  keys: await record(SAME_KEYS, keyPaths),
  benchKeys: keyPaths(await observeCommands(build, here, one('bench --json'))),
});
const { storage, shown } = await recordPage(build);
save('storage.json', storage);
save('page.json', withoutClaims(shown));
rmSync(here, { recursive: true });
