// A program that uses every export and option of the API of the build that it is given, and prints what comes back.
// It runs in a copy of a release's fixtures, beside their simulated recordings.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const dist = join(process.argv[2], 'dist/node');
const api = await import(pathToFileURL(join(dist, 'api.js')).href);

const WEARABLE = { form: 'glasses', minLooseAuc: 0.4, powerPer: 'channel', top: 3 };
const opened = {};
const stored = readdirSync('.').flatMap((file) => /^(?!new|saved)(\w+)\.eegstudy$/.exec(file)?.[1] ?? []);
for (const name of stored) {
  const study = await api.openStudy(`${name}.eegstudy`);
  await api.saveStudy(study, `saved-${name}.eegstudy`);
  opened[name] = { study, designs: api.rankDesigns(study, { weights: [20, 0.2, 2], sizes: [2], top: 3 }) };
  // The largest study is ranked under the limits of a wearable, and the others whole.
  opened[name].ranked = api.rankDesigns(study, name === 'study' ? WEARABLE : {});
}

const recordings = await api.readRecordings('recordings', {
  rateHz: 256,
  unit: 'uV',
  encoding: 'utf-8',
  decimal: '.',
  rename: { 'EEG Pz-REF': '' },
});
writeFileSync('sites.tsv', 'name\tx\ty\tz\nX1\t-8.8\t0.1\t-4.7\n');
const further = await api.readRecordings('recordings', {
  labelColumn: 'trial_type',
  subjectPattern: '{subject}_task-*.edf',
  sites: 'sites.tsv',
});
const heard = {};
const study = await api.runStudy(recordings, {
  task: 'custom',
  name: 'Simulated',
  sizes: [2],
  montage: 'double-banana-18',
  preset: 'compact',
  seed: 2,
  episodes: 1,
  windowSeconds: 4,
  maxWindowsPerClass: 50,
  positive: ['sz'],
  negative: ['eyem', 'musc', 'chew', 'elpp'],
  maxHz: 30,
  estimate: ['AF3'],
  outputs: false,
  workers: 1,
  cache: false,
  onProgress: (stage, done, total) => (heard.progress = { [typeof stage]: true, [typeof (done + total)]: true }),
  onNote: (note) => (heard.note = { [typeof note]: true }),
});

const types = ['api.d.ts', 'api-types.d.ts'].flatMap((name) => [
  ...readFileSync(join(dist, name), 'utf8').matchAll(/^export (?:interface|type \{?) ?(\w+)/gm),
]);
console.log(
  JSON.stringify({
    values: {
      exports: Object.fromEntries(Object.entries(api).map(([name, value]) => [name, typeof value])),
      types: Object.fromEntries(types.map(([, name]) => [name, true])),
      opened,
      recordings,
      furtherSubjects: further.subjects,
    },
    // A new study's scores follow the default model, so only its keys are kept.
    keys: { study, designs: api.rankDesigns(study), heard },
  }),
);
