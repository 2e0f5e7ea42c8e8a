// npm run rebuild:estimates: the two files in models/ on which estimates rest. The first step must be built and run
// before the second, which uses its file.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { greatest, groups, max, mean, median, quantile } from 'd3-array';
import { summariseGaps, type Trial, trueFidelities, tryEstimates, variogramOf } from '../benchmark/estimates.ts';
import { Pool } from '../compute/pool.ts';
import { createCompute } from '../compute/worker.ts';
import { ROUTINES } from '../experiments/routines.ts';
import type { Dataset, Recording } from '../recordings/recording.ts';
import { montageNamed } from '../scalp/montages.ts';
import { labelsIn } from '../signal/stretches.ts';
import type { StudyOptions } from '../study/plan/plan.ts';
import { openDataset } from './disk-datasets.ts';

const [step, folder] = process.argv.slice(2);
const credit = 'EEG Motor Movement/Imagery Dataset (Schalk et al. 2004; PhysioNet; ODC-By 1.0).';
const save = (name: string, value: object): Promise<void> =>
  writeFile(
    `models/${name}.json`,
    `${JSON.stringify(value, (_, own) => (typeof own === 'number' ? Number(own.toPrecision(4)) : own))}\n`,
  );

const motor = await openDataset(join(folder, 'motor'), {});
const sites = montageNamed('physionet-64').electrodes;
const firstRecordings = groups(motor.entries, ({ subject }) => subject).map(([, [{ recording }]]) => recording);
const variogramsOf = (recordings: Recording[]): Promise<number[][][]> =>
  Promise.all(recordings.map((own) => variogramOf(own, sites)));
// The test of fidelity is made from the later half of the people, and checked on the earlier half.
const [earlier, later] = [
  firstRecordings.slice(0, firstRecordings.length / 2),
  firstRecordings.slice(firstRecordings.length / 2),
];

if (step === 'variogram') {
  const people = await variogramsOf(later);
  await save('scalp-variogram', {
    credit,
    sites,
    variances: people[0].map((row, i) => row.map((_, j) => mean(people, (own) => own[i][j]))),
  });
} else {
  const banana = montageNamed('double-banana-18');
  const [bipolar, referential] = [banana.channels.map(({ name }) => name), banana.electrodes];
  const alpha = await openDataset(join(folder, 'alpha'), {});
  const labels = labelsIn(motor.entries);
  const imagining = {
    task: 'custom',
    rule: {
      positive: labels.filter((label) => /left|right/.test(label)),
      negative: labels.filter((label) => /rest/.test(label)),
      restIsNegative: false,
    },
  };
  // Only the transformer gives estimates, and in a symmetric montage it reads the recorded reference.
  const cases: [string, Dataset, string[], StudyOptions][] = [
    ['Alpha, bipolar', alpha, bipolar, { task: 'alpha' }],
    ['Alpha, referential', alpha, referential, { task: 'alpha' }],
    ['Left or right, referential', motor, referential, { task: 'motor', reference: 'recorded' }],
    ['Imagining or rest, bipolar', motor, bipolar, imagining],
  ];
  const trials: Trial[] = [];
  for (const own of cases)
    trials.push(...(await tryEstimates(...own, new Pool([createCompute(ROUTINES)], 'wasm'), sites)));
  const devices = trials.filter(({ device }) => device);
  const correlations = trueFidelities(banana, bipolar, sites, await variogramsOf(earlier));
  const byRecordings = groups(trials, ({ recordings }) => recordings).map(([recordings, own]) => ({
    recordings,
    ...summariseGaps(own),
  }));
  const check = {
    credit,
    // A weak effect leaves little room for error, so the worst set of recordings gives the margin.
    margin: max(byRecordings, ({ percentile95 }) => percentile95),
    deviceGaps: summariseGaps(devices),
    allGaps: summariseGaps(trials),
    byRecordings,
    worst: greatest(trials, ({ estimatedAuc, trueAuc }) => Math.abs((estimatedAuc ?? trueAuc) - trueAuc)),
    fidelity: {
      people: earlier.length,
      channels: correlations.length,
      median: median(correlations),
      fifthPercentile: quantile(correlations, 0.05),
    },
    devices: devices.map(({ recordings, device, estimatedAuc, trueAuc, isEstimate }) => ({
      recordings,
      device,
      estimatedAuc,
      trueAuc,
      isEstimate,
    })),
  };
  await save('estimate-check', check);
}
