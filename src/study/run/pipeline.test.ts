import { mean } from 'd3-array';
import { expect, test } from 'vitest';
import { Pool } from '../../compute/pool.ts';
import { createCompute } from '../../compute/worker.ts';
import { ROUTINES } from '../../experiments/routines.ts';
import { designNamed } from '../../scalp/designs.ts';
import { extractWindows } from '../../signal/feature-sets/sets.ts';
import { windowsOf } from '../../signal/window-set.ts';
import { seededRandom, shuffled } from '../../stats/random.ts';
import { embedTokens } from '../../sweep/token-table.ts';
import { wasmEngine } from '../../sweep/wasm/engine.ts';
import { keptCohort } from '../../testing/cohorts.ts';
import { localPool, quickStudy, runPlan } from '../../testing/studies.ts';
import { writeStudy } from '../file/study-file.ts';
import { planStudy } from '../plan/plan.ts';
import { rankDesigns } from '../query/by-cost.ts';
import { prepareJob } from './job.ts';
import { runJob } from './pipeline.ts';

const cohort = (options) => keptCohort({ subjects: 8, rateHz: 64, ...options });
const tiny = (options) => cohort({ subjects: 3, seizuresPerSubject: 1, ...options });

test.each([
  ['T7', 'T8'],
  ['C4', 'P7'],
])('a focus planted at %s is found', async (focus, farAway) => {
  const study = await quickStudy(cohort({ focus }), { episodes: 200 });
  const ranked = [...rankDesigns(study, { weights: [1, 0, 0] })];
  expect(ranked[0]).toMatchObject({ electrodes: expect.arrayContaining([focus]), simulated: true });
  expect(ranked[0].aucLow).toBeGreaterThan(0.65);
  for (const { auc } of ranked.filter(({ electrodes }) => electrodes.includes(farAway))) expect(auc).toBeLessThan(0.65);
});

test('shuffled labels give chance', async () => {
  const plan = planStudy(cohort({ focus: 'T7' }), { task: 'seizure', sizes: [2, 19], episodes: 100 });
  const labels = shuffled(
    seededRandom(1),
    plan.windows.map(({ label }) => label),
  );
  const { scores } = await runPlan(
    { ...plan, windows: plan.windows.map((window, i) => ({ ...window, label: labels[i] })) },
    localPool(),
  );
  expect(Math.abs(mean(scores.auc) - 0.5)).toBeLessThan(0.05);
  expect(Math.max(...scores.auc)).toBeLessThan(0.62);
});

test('scrambling the electrodes outside a design leaves its logits unchanged under the same model', async () => {
  const plan = planStudy(tiny(), { task: 'seizure', sizes: [2], episodes: 10 });
  const [{ model }] = (await runPlan(plan, localPool())).models;
  const own = ['F7', 'T7', 'F8', 'T8'];
  const logitsWith = async (isScrambled) => {
    const entries = plan.entries.map(({ recording, ...entry }) => {
      const scramble = (samples, signal) =>
        isScrambled(recording.signals[signal].name) ? samples.toReversed().map((x) => 9 * x) : samples;
      const read = async (signals, span) =>
        (await recording.read(signals, span)).map((samples, i) => scramble(samples, signals[i]));
      return { ...entry, recording: { ...recording, read } };
    });
    const windows = await extractWindows(entries, plan.windows, plan.montage, plan.provenance.features);
    const passes = [
      {
        model,
        support: [
          [0, 1],
          [2, 3],
        ],
        queries: [...windows.labels.keys()],
      },
    ];
    return (await wasmEngine({ montage: plan.montage, windows, passes })).logits([designNamed(plan.montage, own)]);
  };
  const untouched = await logitsWith(() => false);
  expect(await logitsWith((name) => !own.includes(name))).toEqual(untouched);
  expect(await logitsWith((name) => name === 'T8')).not.toEqual(untouched);
});

test('no worker trains on, or takes prototypes from, a subject that it scores', async () => {
  const plan = planStudy(tiny({ subjects: 6 }), { task: 'seizure', sizes: [2], episodes: 1 });
  const compute = createCompute(ROUTINES);
  const trainedOn = [];
  const scored = [];
  const spy = {
    ...compute,
    train: (job, ...rest) => (trainedOn.push(job.subjects), compute.train(job, ...rest)),
    loadSweep(job, ...rest) {
      const owners = (windows) => windows.map((window) => job.windows.subjects[window]);
      job.passes.forEach(({ model, support, queries }, fold) => {
        expect(owners(queries).filter((subject) => trainedOn[fold].includes(subject))).toEqual([]);
        const perWindow = support.embeddings.length / (support.counts[0] + support.counts[1]);
        const trained = windowsOf(job.windows, trainedOn[fold]);
        const allowed = new Set(trained.map((window) => embedTokens(model, job.windows, [window]).slice(0, 8).join()));
        for (let at = 0; at < support.embeddings.length; at += perWindow)
          expect(allowed).toContain(support.embeddings.slice(at, at + 8).join());
        scored.push(...queries);
      });
      return compute.loadSweep(job, ...rest);
    },
  };
  await runPlan(plan, new Pool([spy], 'wasm'));
  expect(scored.sort((a, b) => a - b)).toEqual(
    [...plan.windows.keys()].filter((window) => plan.windows[window].scorable),
  );
});

test('a seed repeats a study to the byte', async () => {
  const bytes = async (seed) => Buffer.from(writeStudy(await quickStudy(tiny(), { episodes: 3, seed })));
  const first = await bytes(7);
  expect(first.equals(await bytes(7))).toBe(true);
  expect(first.equals(await bytes(8))).toBe(false);
});

test('provisional scores are those of the finished folds, come first, and leave the study as it is', async () => {
  const job = await prepareJob(planStudy(tiny(), { task: 'seizure', sizes: [2], episodes: 3 }));
  const events = [];
  const study = await runJob(job, localPool(), { provisional: true, onEvent: (event) => events.push(event) });
  const shown = events.filter(({ kind }) => kind === 'provisional' || kind === 'scores');
  expect(shown.map(({ folds }) => folds)).toEqual([1, 2, undefined]);
  // A fold of this cohort holds out one subject, whose own AUC the study keeps in thousandths.
  const { subjects, bySubject } = study.scores;
  const own = subjects.findIndex(({ id }) => id === job.provenance.protocol.folds[0].test[0]);
  expect(shown[0].auc).toHaveLength(20);
  shown[0].auc.forEach((auc, row) => expect(auc).toBeCloseTo(bySubject.withinAuc[row * 3 + own] / 1000, 2));
  expect(writeStudy(study)).toEqual(writeStudy(await runJob(job, localPool())));
});

test('with split folders, designs are ranked on validation subjects and reported on test subjects', async () => {
  const dataset = tiny({ subjects: 7 });
  const ids = [...new Set(dataset.entries.map(({ subject }) => subject))];
  for (const entry of dataset.entries)
    entry.split = ['train', 'train', 'train', 'validation', 'validation', 'test', 'test'][ids.indexOf(entry.subject)];
  const study = await quickStudy(dataset, { episodes: 20 });
  expect([study.validationScores, study.scores].map(({ subjects }) => subjects.map(({ id }) => id))).toEqual([
    ids.slice(3, 5),
    ids.slice(5),
  ]);
  const [best] = rankDesigns(study, { weights: [1, 0, 0] });
  expect(best.validationAuc).toBeCloseTo(Math.max(...study.validationScores.auc), 6);
});
