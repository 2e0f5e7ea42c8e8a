import { beforeAll, expect, test } from 'vitest';
import { NO_CHECKPOINT } from '../../compute/steps.ts';
import { openLab } from '../../experiments/lab.ts';
import { runExperiment } from '../../experiments/registry.ts';
import { findDesign } from '../../scalp/design-table.ts';
import { designNamed } from '../../scalp/designs.ts';
import { aucInterval } from '../../stats/intervals.ts';
import { readScoreRow } from '../../stats/score-columns.ts';
import { keptCohort } from '../../testing/cohorts.ts';
import { localPool, quickStudy, runPlan } from '../../testing/studies.ts';
import { readStudy, writeStudy } from '../file/study-file.ts';
import { planApplied } from '../plan/apply.ts';
import { planCohorts } from '../plan/cohorts.ts';
import { cohortScores } from '../query/cohorts.ts';
import { LEFT_OUT } from '../schemas.ts';
import { prepareJob } from './job.ts';
import { joinJobs } from './join.ts';
import { runJob } from './pipeline.ts';

const LEFT = ['F7', 'T7', 'P7', 'F8', 'T8'];
const cohort = (name, options) => {
  const dataset = keptCohort({
    subjects: 5,
    seizuresPerSubject: 2,
    rateHz: 128,
    electrodes: [...LEFT, 'P8'],
    ...options,
  });
  return { ...dataset, source: { ...dataset.source, name } };
};
const wide = () => cohort('Wide', { seizureScale: 2 });
const narrow = () => cohort('Narrow', { seed: 2, subjects: 3, rateHz: 80, electrodes: LEFT });
const OPTIONS = { task: 'seizure', sizes: [2, 3, 4], episodes: 50 };

async function jobOf(datasets, options) {
  const jobs = [];
  for (const { dataset, planOf } of planCohorts(datasets, { ...OPTIONS, ...options }))
    jobs.push(await prepareJob(planOf(dataset)));
  return joinJobs(jobs);
}

let job;
let study;
beforeAll(async () => {
  job = await jobOf([narrow(), wide()]);
  study = await runJob(job, localPool());
}, 120_000);
const rowOf = (own, names) => findDesign(own.designs, designNamed(own.montage, names));

test('the widest cohort gives the montage, the slowest the bands, and everyone is held out once', () => {
  const { cohorts, features, protocol, notes } = study.provenance;
  expect(cohorts.map(({ data, channels }) => [data.name, channels.length])).toEqual([
    ['Wide', 4],
    ['Narrow', 3],
  ]);
  expect(features.bandsHz.at(-1)).toEqual([31, 38]);
  expect(protocol.folds.flatMap(({ test }) => test).sort()).toEqual(cohorts.flatMap(({ subjects }) => subjects).sort());
  for (const { train, test } of protocol.folds) expect(new Set([...train, ...test]).size).toBe(8);
  expect(protocol.folds.every(({ train, test }) => train.length + test.length === 8)).toBe(true);
  expect(notes.join()).toMatch(/Narrow has subject ids of another cohort/);
});

test('a design has an AUC in the cohorts that recorded it, and the focus leads in each', () => {
  const [focus, far, partial] = [
    ['F7', 'T7'],
    ['F8', 'T8'],
    ['T8', 'P8'],
  ].map((names) => cohortScores(study, rowOf(study, names)).map(({ auc }) => auc?.value));
  expect(partial).toEqual([expect.any(Number), undefined]);
  for (const own of [0, 1]) expect(focus[own]).toBeGreaterThan(far[own] + 0.1);
  expect(study.scores.auc[rowOf(study, ['F7', 'T7'])]).toBeCloseTo((5 * focus[0] + 3 * focus[1]) / 8, 6);
});

test('the filling of a channel that a cohort lacks reaches no model and no score', async () => {
  const { features, tokens, inputs, subjects, cohorts } = job.windows;
  const isFilling = (i) =>
    !cohorts.tokens[cohorts.ofSubject[subjects[Math.floor(i / inputs / tokens)]]].includes(
      Math.floor(i / inputs) % tokens,
    );
  const poisoned = features.map((value, i) => (isFilling(i) ? 9 * Math.sin(i) : value));
  expect(poisoned).not.toEqual(features);
  const other = await runJob({ ...job, windows: { ...job.windows, features: poisoned } }, localPool());
  expect([other.scores, other.results]).toEqual([study.scores, study.results]);
});

test('a combined AUC does not depend on which other sizes are scored', async () => {
  const pairs = await runJob({ ...job, coverage: job.coverage.slice(0, 1) }, localPool());
  expect(pairs.scores.auc).toEqual(study.scores.auc.slice(0, pairs.designs.count));
});

test('the model that scores a cohort left out has seen none of its labels', async () => {
  const { labels, subjects, cohorts } = job.windows;
  const swapped = labels.map((label, window) => label ^ cohorts.ofSubject[subjects[window]]);
  const other = await runJob({ ...job, windows: { ...job.windows, labels: swapped } }, localPool());
  const [before, after] = [study, other].map((own) => LEFT_OUT.of(own)[1].auc.value);
  expect(before).toBeGreaterThan(0.65);
  expect(after).toBeCloseTo(1 - before, 5);
});

test('the file keeps every cohort, and its intervals come back from it', () => {
  const read = readStudy(writeStudy(study), 'a');
  expect(read).toEqual(study);
  const row = rowOf(read, ['T8', 'P8']);
  expect(aucInterval(readScoreRow(read.scores, row), read.scores.subjects).low).toBeCloseTo(
    study.scores.aucLow[row],
    2,
  );
  const unequal = { ...study.scores, cohorts: { ...study.scores.cohorts, subjectCounts: [5, 4] } };
  expect(() => readStudy(writeStudy({ ...study, scores: unequal }), 'a')).toThrow(/cohorts do not match/);
});

test('experiments run on the first cohort, and on no other', async () => {
  const open = (dataset) => openLab(study, dataset, localPool(), NO_CHECKPOINT, () => {});
  const lab = await open(wide());
  expect(lab.study.scores.subjects).toHaveLength(5);
  const [{ auc, difference }] = (await runExperiment(lab, 'retrain', { electrodes: ['F7', 'T7'] })).retrained;
  expect(auc.value - difference.value).toBeCloseTo(cohortScores(study, rowOf(study, ['F7', 'T7']))[0].auc.value, 5);
  await expect(open(cohort('Other', { seed: 3, seizureScale: 2 }))).rejects.toThrow(/not the recordings that/);
});

test('cohorts that cannot be joined are refused with the reason', async () => {
  await expect(jobOf([narrow(), narrow()])).rejects.toThrow(/Narrow \(2\) has the same recordings/);
  await expect(jobOf([wide(), narrow()], { preset: 'paper' })).rejects.toThrow(/Give one dataset/);
  await expect(jobOf([wide(), cohort('Back', { electrodes: ['P3', 'O1'] })])).rejects.toThrow(/Back share no channel/);
  const sides = [
    ['F7', 'T7'],
    ['F8', 'T8'],
  ].map((electrodes, seed) => cohort(`Side ${seed}`, { seed: seed + 5, subjects: 3, electrodes }));
  await expect(runJob(await jobOf([wide(), ...sides]), localPool())).rejects.toThrow(/share no design/);
});

test('centred models follow another amplifier’s gain, and any say that it is unlike theirs', async () => {
  const rule = { positive: ['sz'], negative: [], restIsNegative: true };
  const centred = await quickStudy(cohort('Old', { subjects: 4 }), { task: 'custom', rule, episodes: 60 });
  const plain = cohort('New', { seed: 4, subjects: 3 });
  const entries = plain.entries.map(({ recording, ...entry }) => ({
    ...entry,
    recording: {
      ...recording,
      read: async (...parts) => (await recording.read(...parts)).map((own) => own.map((uv) => 10 * uv)),
    },
  }));
  const [usual, loud] = [
    await runPlan(planApplied(plain, centred, {})),
    await runPlan(planApplied({ ...plain, entries }, centred, {})),
  ];
  expect(Math.max(...usual.scores.auc)).toBeGreaterThan(0.7);
  loud.scores.auc.forEach((auc, row) => expect(auc).toBeCloseTo(usual.scores.auc[row], 2));
  expect(usual.provenance.notes.join()).toMatch(/adapted to these recordings/);
  const notesOn = async (dataset) => (await prepareJob(planApplied(dataset, study, {}))).provenance.notes.join();
  expect(await notesOn(plain)).not.toMatch(/unlike|adapted/);
  expect(await notesOn({ ...plain, entries })).toMatch(
    /unlike those that the models know: their power at .* Hz is \d+ times higher/,
  );
});
