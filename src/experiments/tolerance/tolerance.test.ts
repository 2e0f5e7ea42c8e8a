import { expect, test } from 'vitest';
import { NO_CHECKPOINT } from '../../compute/steps.ts';
import variogram from '../../../models/scalp-variogram.json';
import { pairMontage } from '../../scalp/montages.ts';
import { rankDesigns } from '../../study/query/by-cost.ts';
import { planCohorts } from '../../study/plan/cohorts.ts';
import { prepareJob } from '../../study/run/job.ts';
import { joinJobs } from '../../study/run/join.ts';
import { runJob } from '../../study/run/pipeline.ts';
import { motorCohort } from '../../testing/motor-cohort.ts';
import { localPool, quickStudy } from '../../testing/studies.ts';
import { toneCohort } from '../../testing/tone-cohort.ts';
import { openLab } from '../lab.ts';
import { runExperiment } from '../registry.ts';
import { budgetSentence } from './describe.ts';
import { budgetFor, MOST_LOSS, TOLERANCE } from './results.ts';
import { slipsOf } from './slips.ts';

async function withBudget(study, dataset, layout, further = []) {
  const lab = await openLab(study, dataset, localPool(), NO_CHECKPOINT, () => {}, further);
  const { tolerance } = await runExperiment(lab, 'tolerance', { electrodes: [layout] });
  return { ...study, results: { tolerance: TOLERANCE.schema.parse(tolerance) } };
}

const lossAt = ({ curves }, id, level, detector = 'asIs') =>
  curves.find((own) => own.id === id).points.find((own) => own.level === level)[detector].value;
const aucOf = (study, names) => [...rankDesigns(study)].find(({ electrodes }) => electrodes.join() === names).auc;

test('a faint tone at 42 Hz needs a quiet amplifier, fine steps and more than 84 Hz, and any highpass will do', async () => {
  const dataset = toneCohort({ toneHz: 42, toneUv: 4, backgroundUv: 2, subjects: 6, electrodes: ['F7', 'T7'] });
  const study = await withBudget(await quickStudy(dataset, { episodes: 60 }), dataset, ['F7', 'T7']);
  const budget = budgetFor(study, ['T7-F7']);
  expect(budget.asIs.auc.value).toBeCloseTo(aucOf(study, 'F7,T7'), 3);
  for (const detector of ['asIs', 'trained']) {
    const { limits, together } = budget[detector];
    expect(limits.rateHz).toBeGreaterThan(84);
    expect(limits.noiseUv).toBeLessThan(8);
    expect(together.value).toBeLessThan(MOST_LOSS);
    expect(lossAt(budget, 'rate', 64, detector)).toBeGreaterThan(0.2);
    expect(lossAt(budget, 'noise', 20, detector)).toBeGreaterThan(0.2);
    expect(lossAt(budget, 'bits', 5, detector)).toBeGreaterThan(0.2);
    expect(lossAt(budget, 'highpass', 4, detector)).toBeLessThan(MOST_LOSS);
  }
  expect(budgetSentence(budget, 'asIs')).toMatch(
    /^To lose under 0.02: noise below (0\.)?\d µV, .* cannot tell how far it may slip/,
  );
  expect(budgetFor(study, ['F7', 'P7'])).toBeNull();
}, 120_000);

test('a pair model gets a budget from its own score, beside those that the study has', async () => {
  const dataset = motorCohort({ subjects: 4, runs: [2], electrodes: ['C3', 'Cz', 'C4'] });
  const study = await quickStudy(dataset, { task: 'motor', sizes: [2, 3], episodes: 10 });
  const first = await withBudget(study, dataset, ['C3', 'Cz', 'C4']);
  expect(budgetFor(first, ['C3-C4', 'Cz-C4']).asIs.auc.value).toBeCloseTo(aucOf(study, 'C3,Cz,C4'), 3);
  const second = await withBudget(first, dataset, ['C3-C4']);
  expect(second.results.tolerance.budgets.map(({ layout }) => layout.join())).toEqual(['C3-C4', 'C3,Cz,C4']);
}, 120_000);

test('on a dense cap a slip of one step is measured, and a smaller one leans towards the neighbour', () => {
  const { sites } = variogram;
  const signals = sites.map((name) => ({ label: name, name, reference: '', rateHz: 160 }));
  const slips = slipsOf(pairMontage('cap', sites), [sites], { electrodes: ['C3', 'C4'], channels: ['C3-C4'] });
  const weightsOf = (direction, step) => {
    const slip = slips.filter((own) => own.direction === direction).at(step);
    const weights = Object.fromEntries(
      slip.channelsIn(signals)[0].map(({ signal, weight }) => [sites[signal], weight]),
    );
    return { weights, isEstimated: slip.fidelity !== undefined };
  };
  expect(weightsOf('forwards', -1)).toEqual({ weights: { FC3: 1, FC4: -1 }, isEstimated: false });
  expect(weightsOf('backwards', -1).weights).toEqual({ CP3: 1, CP4: -1 });
  expect(weightsOf('leftwards', -1).weights).toEqual({ CP3: 1, FC4: -1 });
  const { weights, isEstimated } = weightsOf('forwards', 0);
  expect(isEstimated).toBe(true);
  expect(weights.C3).toBeGreaterThan(0.7);
  expect(weights.FC3).toBeGreaterThan(weights.CP3 + 0.1);
});

test('a budget holds in the cohort that loses most', { tags: ['slow'] }, async () => {
  const options = { toneHz: 20, subjects: 3, electrodes: ['F7', 'T7'] };
  const named = (name, own) => ({ ...own, source: { ...own.source, name } });
  const loud = named('Loud', toneCohort({ ...options, toneUv: 60, backgroundUv: 20 }));
  const faint = named('Faint', toneCohort({ ...options, toneUv: 2, backgroundUv: 1 }));
  const planners = planCohorts([loud, faint], { task: 'seizure', sizes: [2], episodes: 60 });
  const jobs = await Promise.all(planners.map(({ dataset, planOf }) => prepareJob(planOf(dataset))));
  const study = await runJob(joinJobs(jobs), localPool());
  const [first, both] = [
    await withBudget(study, loud, ['F7', 'T7']),
    await withBudget(study, loud, ['F7', 'T7'], [faint]),
  ].map((own) => budgetFor(own, ['F7', 'T7']));
  expect([first.cohorts, both.cohorts]).toEqual([['Loud'], ['Loud', 'Faint']]);
  expect(lossAt(first, 'noise', 10)).toBeLessThan(MOST_LOSS);
  expect(lossAt(both, 'noise', 10)).toBeGreaterThan(0.1);
});
