import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { deviceWithId } from '../../scalp/devices.ts';
import { designAt } from '../../scalp/design-table.ts';
import { keptCohort } from '../../testing/cohorts.ts';
import { motorCohort } from '../../testing/motor-cohort.ts';
import { localPool } from '../../testing/studies.ts';
import { BUNDLED_STUDIES } from '../file/bundled.ts';
import { readStudy, writeStudy } from '../file/study-file.ts';
import { isEstimated } from '../layouts.ts';
import { planApplied } from '../plan/apply.ts';
import { planStudy } from '../plan/plan.ts';
import { differenceOfScores, onlyCohortsOf, scoreAt, scoreSets } from '../query/scores.ts';
import { prepareJob } from './job.ts';
import { withOutputs } from './outputs.ts';
import { runJob } from './pipeline.ts';
import { scoreLayouts } from './score-layouts.ts';

const ELECTRODES = ['Fp1', 'Fp2', 'F7', 'F8', 'T7', 'T8', 'P7', 'P8'];
const cohort = (options) =>
  keptCohort({ subjects: 4, seizuresPerSubject: 2, rateHz: 128, electrodes: ELECTRODES, ...options });

async function made(plan) {
  const job = await prepareJob(plan);
  return readStudy(writeStudy(await withOutputs(await runJob(job, localPool()), job, [plan])), 'made');
}

async function largestGap(study, most = 60) {
  const { keptSites = study.montage.electrodes } = study.provenance;
  const rows = [...study.scores.auc.keys()].filter((row) =>
    designAt(study.designs, row).every((electrode) => keptSites.includes(study.montage.electrodes[electrode])),
  );
  const expected = rows.filter((_, i) => i % Math.ceil(rows.length / most) === 0).map((row) => scoreAt(study, row));
  const scores = await scoreLayouts(
    study,
    expected.map(({ electrodes }) => electrodes),
  );
  expect(scores.map(({ channels }) => channels)).toEqual(expected.map(({ channels }) => channels));
  const gaps = scores.flatMap(({ auc, choosingAuc }, i) => [
    auc.value - expected[i].auc.value,
    choosingAuc - expected[i].choosingAuc,
  ]);
  return Math.max(...gaps.map(Math.abs));
}

describe('a design of the table gets the same AUC on demand, to 0.002', () => {
  const options = { task: 'seizure', episodes: 60 };
  test('with own prototypes and contrasted hemispheres', async () => {
    expect(
      await largestGap(
        await made(
          planStudy(motorCohort(), {
            task: 'motor',
            reference: 'recorded',
            episodes: 60,
            prototypes: 'first-recording',
          }),
        ),
      ),
    ).toBeLessThan(0.002);
  });

  test('in a holdout, and in a study that applies its models', async () => {
    const dataset = cohort({ subjects: 7 });
    dataset.entries.forEach((entry, i) => (entry.split = i < 3 ? 'train' : i < 5 ? 'validation' : 'test'));
    const study = await made(planStudy(dataset, options));
    expect(study.validationScores).not.toBeNull();
    expect(await largestGap(study)).toBeLessThan(0.002);
    expect(await largestGap(await made(planApplied(cohort({ seed: 2 }), study, {})))).toBeLessThan(0.002);
  });

  test.each(BUNDLED_STUDIES.map(({ id }) => id))('in the bundled %s study', async (id) => {
    const bytes = readFileSync(`models/${id}.eegstudy`);
    expect(bytes.length).toBeLessThan(12e6);
    expect(await largestGap(readStudy(bytes, id), 40)).toBeLessThan(0.002);
  });
});

test('a pair outside the montage sees a planted focus only if it has it, and a lost electrode takes its channels', async () => {
  const study = await made(planStudy(cohort({ seizureScale: 3 }), { task: 'seizure', sizes: [2], episodes: 100 }));
  const [across, far, three, rest] = await scoreLayouts(
    study,
    [
      ['T7', 'T8'],
      ['Fp2', 'P8'],
      ['T7', 'Fp2', 'F8'],
      ['Fp2', 'F8'],
    ],
    true,
  );
  expect(across.auc.value).toBeGreaterThan(0.9);
  expect(differenceOfScores(across, far).value).toBeGreaterThan(0.1);
  expect(across.loose.auc).toBe(0.5);
  expect(three.channels).toEqual(['Fp2-F8', 'Fp2-T7']);
  expect(three.loose).toEqual(
    rest.auc.value < 0.5 ? { auc: rest.auc.value, electrode: 'T7' } : { auc: 0.5, electrode: 'Fp2' },
  );

  const { outputs } = study;
  const damaged = { ...study, outputs: { ...outputs, levels: outputs.levels.map((own) => own.subarray(1)) } };
  expect(() => readStudy(writeStudy(damaged), 'cut.eegstudy')).toThrow(/cut.eegstudy is damaged.*outputs/);
});

test('the bundled seizure study scores every device, and says which are estimates', async () => {
  const study = readStudy(readFileSync('models/seizure.eegstudy'), 'seizure');
  const sets = ['insight', 'epoc-x', 'crown', 'muse', 'cyton', 'Fp1,Fp2', 'T7,T8'].map(
    (id) => deviceWithId(id).electrodes,
  );
  const scores = await scoreSets(study, sets);
  expect(scores.map(isEstimated)).toEqual([true, true, true, true, false, false, false]);
  expect(scores.map((score) => onlyCohortsOf(study, score)).slice(4)).toEqual([['CHB-MIT'], ['Siena'], ['Siena']]);
  const [{ auc }] = scores;
  expect(Math.min(auc.value - auc.low, auc.high - auc.value)).toBeGreaterThan(
    JSON.parse(readFileSync('models/estimate-check.json')).margin,
  );
  expect((await scoreLayouts(study, [sets[0]], true))[0].auc).toEqual(auc);
  expect((await scoreSets(study, [['F1', 'T8']]))[0].reason).toMatch(/did not keep it. Score it again/);
});

test('a study of the first release says how to gain this', async () => {
  const study = readStudy(readFileSync('fixtures/release-1/study.eegstudy'), 'old');
  expect((await scoreSets(study, [['T7', 'T8']]))[0].reason).toMatch(/only its table.*again from its recordings/);
});
