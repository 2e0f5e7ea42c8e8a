// A program that uses every export and option of the API of the build that it is given, and prints what comes back.
// It runs in a copy of a release's fixtures, beside their simulated recordings.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const dist = join(process.argv[2], 'dist/node');
const api = await import(pathToFileURL(join(dist, 'api.js')).href);

const opened = {};
for (const name of ['study', 'holdout', 'applied']) {
  const study = await api.openStudy(`${name}.eegstudy`);
  await api.saveStudy(study, `saved-${name}.eegstudy`);
  opened[name] = { study, designs: api.rankDesigns(study, { weights: [20, 0.2, 2], sizes: [2], top: 3 }) };
}

const recordings = await api.readRecordings('recordings', {
  rateHz: 256,
  unit: 'uV',
  encoding: 'utf-8',
  decimal: '.',
  rename: { 'EEG Pz-REF': '' },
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
    },
    // A new study's scores follow the default model, so only its keys are kept.
    keys: { study, designs: api.rankDesigns(study), heard },
  }),
);
