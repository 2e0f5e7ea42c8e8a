import { beforeAll, expect, test } from 'vitest';
import { metaTrain } from '../model/meta-train.ts';
import { PRESETS } from '../model/presets.ts';
import { designNamed } from '../scalp/designs.ts';
import { montageNamed } from '../scalp/montages.ts';
import { readStudy, writeStudy } from '../study/file/study-file.ts';
import { planApplied } from '../study/plan/apply.ts';
import { rankDesigns } from '../study/query/by-cost.ts';
import { keptCohort } from '../testing/cohorts.ts';
import { localPool, quickStudy, runPlan } from '../testing/studies.ts';
import { syntheticWindows } from '../testing/synthetic.ts';
import { openLab } from './lab.ts';
import { presetSummaries } from './paper-model/results.ts';
import { runExperiment, STORED_RESULTS } from './registry.ts';
import { trainTsd } from './retraining/one-design.ts';
import { rankSummaries } from './retraining/results.ts';
import { threeWaySplits } from './searches/run.ts';

const cohort = (options) =>
  keptCohort({
    subjects: 4,
    seizuresPerSubject: 3,
    rateHz: 128,
    electrodes: ['F7', 'T7', 'P7', 'F8', 'T8', 'P8'],
    ...options,
  });
const steps = new Map();
const checkpoint = { get: async (key) => steps.get(key), put: async (key, value) => void steps.set(key, value) };

let study;
let lab;
beforeAll(async () => {
  study = await quickStudy(cohort(), { sizes: [2, 3, 4], episodes: 200 });
  lab = await openLab(study, cohort(), localPool(), checkpoint, () => {});
}, 120_000);

/** The study with the experiment's result, as it reads back from its file. */
const after = async (name, options) =>
  readStudy(writeStudy({ ...study, results: await runExperiment(lab, name, options) }), name, STORED_RESULTS);

test('retraining orders designs as the study does, and resumes without training', async () => {
  const first = await after('rank-preservation', { sizes: [2], seeds: 2 });
  const [summary] = rankSummaries(first);
  expect(summary).toMatchObject({ size: 2, designs: 4, seeds: 2 });
  expect(summary.spearman).toBeGreaterThan(0.7);
  expect(Math.max(...summary.retrainedAuc) - Math.min(...summary.retrainedAuc)).toBeGreaterThan(0.2);
  expect(summary.gapInterval.value).toBeCloseTo(summary.gap, 5);
  expect(summary.gapInterval.high).toBeGreaterThan(summary.gapInterval.low);
  const idle = await openLab(
    study,
    cohort(),
    { run: async (tasks) => expect(tasks).toEqual([]) },
    checkpoint,
    () => {},
  );
  expect(await runExperiment(idle, 'rank-preservation', { sizes: [2], seeds: 2 })).toEqual(first.results);
});

test('a retrained design finds the focus, and keeps a model for each fold', async () => {
  const [{ auc, difference, models }] = (await after('retrain', { electrodes: ['F7', 'T7'] })).results.retrained;
  expect(auc.value).toBeGreaterThan(0.8);
  expect(auc.value - difference.value).toBeCloseTo(
    [...rankDesigns(study)].find(({ channels }) => channels.join() === 'F7-T7').auc,
    5,
  );
  expect(models.map(({ tokens, head }) => [tokens, head.length])).toEqual(Array(4).fill([[0], 17]));
});

test('a retrained model knows nothing of other channels, or of other subjects', async () => {
  const montage = montageNamed('double-banana-18');
  const windows = syntheticWindows(montage);
  const job = {
    design: designNamed(montage, ['Fp1', 'F7']),
    subjects: [0, 1, 2],
    settings: { ...PRESETS.compact, inputNoise: 0.2 },
    seed: 1,
    stream: '',
  };
  const perWindow = windows.tokens * windows.inputs;
  const features = windows.features.map((x, i) =>
    i % perWindow < windows.inputs && windows.subjects[Math.floor(i / perWindow)] < 3 ? x : 50,
  );
  expect(await trainTsd(montage, { ...windows, features }, job)).toEqual(await trainTsd(montage, windows, job));
});

test(
  'the searches choose, train and test on different people, and count their models',
  { tags: ['slow'] },
  async () => {
    for (const { train, validation, test } of threeWaySplits(study.provenance.protocol)) {
      expect([train.length, new Set([...train, ...validation, ...test]).size]).toEqual([2, 4]);
    }
    const { splits, cells } = (await after('searches', { sizes: [2] })).results.searches;
    const cell = (method) => cells.find((own) => own.method === method);
    expect([splits, cell('FETCH').models, cell('SFS').models, cell('All combinations').models]).toEqual([4, 1, 4, 4]);
    // With only four designs of two electrodes, the top five of these methods are all of them.
    expect(cell('FETCH').auc.value).toBeGreaterThan(0.6);
    expect(cell('SFS').auc.value).toBeCloseTo(cell('All combinations').auc.value, 9);
    expect(cell('SBS').models).toBeGreaterThan(4);
  },
);

test('other recordings are refused', async () => {
  const open = (dataset) => openLab(study, dataset, localPool(), checkpoint, () => {});
  await expect(open(cohort({ seed: 2 }))).rejects.toThrow(/not the recordings that.*their signals or labels differ/);
  for (const subject of ['sub-01', 'sub-02', 'sub-03', 'sub-04']) {
    const louder = (recording) => ({
      ...recording,
      read: async (...parts) => (await recording.read(...parts)).map((own) => own.map((x) => 2 * x)),
    });
    const entries = cohort().entries.map((entry) =>
      entry.subject === subject ? { ...entry, recording: louder(entry.recording) } : entry,
    );
    await expect(open({ ...cohort(), entries })).rejects.toThrow(/their signals or labels differ/);
  }
  await expect(open(cohort({ subjects: 3 }))).rejects.toThrow(/sub-04 is not among them/);
});

test('the paper preset has a model for each size and fold, and can be applied', { tags: ['slow'] }, async () => {
  const paper = readStudy(
    writeStudy(
      await quickStudy(cohort({ subjects: 3, seizuresPerSubject: 1 }), { preset: 'paper', sizes: [2, 3], episodes: 2 }),
    ),
    'paper',
  );
  expect(paper.models.map(({ size, fold }) => `${size}/${fold}`).join(' ')).toBe('2/0 2/1 2/2 3/0 3/1 3/2');
  expect(
    (await runPlan(planApplied(cohort({ seed: 5, subjects: 2, seizuresPerSubject: 1 }), paper, { sizes: [3] }))).designs
      .count,
  ).toBe(2);
  expect(() => planApplied(cohort(), paper, { sizes: [4] })).toThrow(/no model for 4 electrodes/);
  expect(
    presetSummaries(await after('paper-model', { sizes: [2], episodes: 2 })).map(({ preset, episodes }) => [
      preset,
      episodes,
    ]),
  ).toEqual([
    ['compact', 200],
    ['paper', 2],
  ]);
});

test('the paper preset finds a planted focus', { tags: ['slow'] }, async () => {
  // A split needs one model, where folds would need five.
  const dataset = cohort({ subjects: 20, electrodes: ['F7', 'T7', 'F8', 'T8'] });
  dataset.entries.forEach((entry, i) => (entry.split = i < 8 ? 'train' : i < 10 ? 'validation' : 'test'));
  const paper = await quickStudy(dataset, { preset: 'paper', episodes: 400 });
  const ranked = [...rankDesigns(paper, { weights: [1, 0, 0] })];
  expect(ranked[0].electrodes).toContain('T7');
  expect(ranked[0].auc).toBeGreaterThan(0.7);
  expect(ranked.at(-1).auc).toBeLessThan(0.6);
});

test('early stopping ends a training that no longer gains, and keeps its best weights', async () => {
  const montage = study.montage;
  const settings = {
    ...PRESETS.paper,
    inputNoise: 0,
    learningRate: 0.01,
    earlyStopping: { epochEpisodes: 10, patience: 3 },
  };
  const job = {
    montage,
    windows: syntheticWindows(montage),
    subjects: [0, 1, 2, 3],
    scalingSubjects: [0, 1, 2, 3],
    validationSubjects: [4, 5],
    size: 2,
    settings,
    seed: 1,
    stream: '',
  };
  const { model, losses } = await metaTrain(job);
  expect(losses.length).toBeLessThan(300);
  expect((await metaTrain({ ...job, settings: { ...settings, episodes: losses.length - 30 } })).model).toEqual(model);
});
