import { greatest, max, min, range } from 'd3-array';
import { beforeAll, expect, test } from 'vitest';
import { scoreStretch, watchedIn } from '../../experiments/alarms/run-detectors.ts';
import { readWindows } from '../../signal/extract.ts';
import { featurizer } from '../../signal/feature-sets/sets.ts';
import { tokensNamed } from '../../sweep/job.ts';
import { keptCohort } from '../../testing/cohorts.ts';
import { alphaCohort } from '../../testing/alpha-cohort.ts';
import { motorCohort } from '../../testing/motor-cohort.ts';
import { localPool, quickStudy, runPlan } from '../../testing/studies.ts';
import { rankDesigns } from '../query/by-cost.ts';
import { estimateSeconds } from '../run/estimate.ts';
import { prepareJob } from '../run/job.ts';
import { withOutputs } from '../run/outputs.ts';
import { runJob } from '../run/pipeline.ts';
import { scoreLayouts } from '../run/score-layouts.ts';
import { planApplied } from './apply.ts';
import { planStudy } from './plan.ts';
import { ownPlan } from './replan.ts';

const aucsOf = (study) =>
  Object.fromEntries([...rankDesigns(study)].map(({ electrodes, auc }) => [electrodes.join(' '), auc]));
const bestOf = (study) => greatest(Object.entries(aucsOf(study)), ([, auc]) => auc)[0];

/** Marks electrodes as bad, as a BIDS table of channels does. `badIn` gives those of each recording. */
const withBad = (dataset, badIn) => ({
  ...dataset,
  entries: dataset.entries.map(({ recording, ...entry }, i) => {
    const signals = recording.signals.map((own) =>
      [badIn[i]].flat().includes(own.name) ? { ...own, name: null } : own,
    );
    return { ...entry, recording: { ...recording, signals } };
  }),
});

const CHAINS = ['Fp1', 'F7', 'T7', 'P7', 'O1', 'Fp2', 'F8', 'T8', 'P8', 'O2'];
const whole = keptCohort({ subjects: 18, seizuresPerSubject: 1, rateHz: 64, electrodes: CHAINS });
const spoilt = withBad(whole, [...CHAINS, ...CHAINS.slice(0, 5)]);
const OPTIONS = { task: 'seizure', sizes: [2], episodes: 60, maxWindowsPerClass: 60 };

let [plan, job, study, clean] = [];
beforeAll(async () => {
  plan = planStudy(spoilt, OPTIONS);
  job = await prepareJob(plan);
  study = await runJob(job, localPool());
  clean = await quickStudy(whole, OPTIONS);
}, 120_000);

test('with one bad channel in 15 of 18 people, all stay in, and the planted pair keeps its rank and about its AUC', () => {
  expect([plan.subjects.length, plan.skipped, plan.montage]).toEqual([18, [], clean.montage]);
  expect(study.provenance.notes.join()).toMatch(/15 of 18 people stay in.*F7 in sub-02 and sub-12;.*O2 in sub-10\./);
  expect([bestOf(study), bestOf(clean)]).toEqual(['F7 T7', 'F7 T7']);
  expect(aucsOf(study)['F7 T7']).toBeGreaterThan(aucsOf(clean)['F7 T7'] - 0.08);
});

test('a lacking channel is the same in every window, and changes no other', async () => {
  const names = ['F7-T7', 'F8-T8'];
  const windows = plan.windows.filter(({ entry }) => entry < 2);
  const read = async ({ entries }) => {
    const { features, inputs } = await readWindows(entries, windows, names, featurizer(plan.provenance.features));
    const token = (window, channel) =>
      features
        .subarray((2 * window + channel) * inputs)
        .slice(0, inputs)
        .join();
    return names.map((_, channel) => windows.flatMap(({ entry }, i) => (entry === 1 ? token(i, channel) : [])));
  };
  const [[lacking, other], [recorded, same]] = [await read(spoilt), await read(whole)];
  expect([new Set(lacking).size, new Set(recorded).size > 1, other]).toEqual([1, true, same]);
});

test('outputs, alarms, the time estimate and applying all take such recordings', async () => {
  const scored = await withOutputs(study, job, [plan], { estimate: ['FT7'] });
  const [own, across, estimated] = await scoreLayouts(scored, [
    ['F7', 'T7'],
    ['T7', 'T8'],
    ['FT7', 'P8'],
  ]);
  expect(own.auc.value).toBeCloseTo(aucsOf(study)['F7 T7'], 1);
  expect([own, across, estimated].map(({ estimatedChannels }) => estimatedChannels)).toEqual([[], [], ['FT7-P8']]);

  const [stretch] = watchedIn(plan.entries[1], 12);
  const layouts = ['F7-T7', 'F8-T8'].map((name) => ({ electrodes: name.split('-'), channels: [name] }));
  const [lacking, other] = await scoreStretch(study, plan.entries[1], 0, { ...stretch, durationSeconds: 20 }, layouts);
  expect([new Set(lacking).size, new Set(other).size > 1]).toEqual([1, true]);
  const [ordinary] = await scoreStretch(study, plan.entries[0], 0, watchedIn(plan.entries[0], 12)[0], layouts);
  expect(lacking[0] > min(ordinary) && lacking[0] < max(ordinary)).toBe(true);

  expect(Object.values(await estimateSeconds(plan, 1)).every(Number.isFinite)).toBe(true);
  const applied = planApplied(spoilt, clean, { maxWindowsPerClass: 30 });
  expect([applied.entries.length, bestOf(await runPlan(applied))]).toEqual([18, 'F7 T7']);
}, 60_000);

test('a study is planned again with the recordings that it had', () => {
  expect(ownPlan(study, spoilt).entries).toHaveLength(18);
  const { provenance } = planStudy(spoilt, { ...OPTIONS, wholeOnly: true });
  expect(ownPlan({ ...study, provenance }, spoilt).entries).toHaveLength(3);
});

test('a recording that lacks most channels is left out', () => {
  const { skipped, entries } = planStudy(withBad(whole, [['F7', 'P7', 'F8']]), OPTIONS);
  expect([entries.length, skipped[0].reason]).toEqual([17, expect.stringMatching(/sub-01.*cannot give Fp1-F7/)]);
});

test('a mirror pair with one side lacking tells nothing', async () => {
  const options = { task: 'motor', reference: 'recorded' };
  const { windows } = await prepareJob(planStudy(withBad(motorCohort({ subjects: 3 }), ['C3']), options));
  const { montage } = planStudy(motorCohort({ subjects: 3 }), options);
  const [token] = tokensNamed(windows, montage, ['C3', 'C4']);
  const isZero = range(20).map((window) => windows.features[(window * windows.tokens + token) * windows.inputs] === 0);
  expect(isZero).toEqual(range(20).map((window) => window < 10));
});

const OPENBCI = ['Fp1', 'Fp2', 'C3', 'C4', 'P7', 'P8', 'O1', 'O2'];

test('OpenBCI’s default electrodes are all used, and an effect at C3 is found', async () => {
  const dataset = alphaCohort({ seconds: 8, electrodes: OPENBCI, sources: ['C3'] });
  const found = await quickStudy(dataset, { task: 'alpha', episodes: 40 });
  expect(found.montage.electrodes.toSorted()).toEqual(OPENBCI.toSorted());
  expect(bestOf(found)).toContain('C3');
  expect(aucsOf(found)[bestOf(found)]).toBeGreaterThan(0.9);
  expect(found.provenance.notes.join()).not.toMatch(/not in the montage|not used/);
});

test('every unused electrode is named, with the reason', () => {
  const notesOf = (dataset, options) => planStudy(dataset, options).provenance.notes.join('\n');
  const dataset = alphaCohort({ seconds: 2, electrodes: OPENBCI });
  expect(notesOf(dataset, { task: 'alpha', montage: 'double-banana-20' })).toMatch(
    /^Fp1, Fp2, C3, C4: not in the montage/m,
  );
  expect(notesOf(withBad(dataset, Array(4).fill('O2')), { task: 'alpha' })).toMatch(/^O2: not used, as half/m);
  const lone = motorCohort({ subjects: 3, electrodes: ['C3', 'C4', 'P3'] });
  expect(notesOf(lone, { task: 'motor' })).toMatch(/^P3: not used.*mirror partner/m);
});
