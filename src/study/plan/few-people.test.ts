import { cross, range } from 'd3-array';
import { expect, test } from 'vitest';
import { whyNoAlarms } from '../../experiments/alarms/describe.ts';
import { ownExperimentsOf } from '../../experiments/registry.ts';
import { simulateCohort } from '../../recordings/simulator/cohort.ts';
import { endOf } from '../../recordings/spans.ts';
import { alphaCohort } from '../../testing/alpha-cohort.ts';
import { motorCohort } from '../../testing/motor-cohort.ts';
import { quickStudy, runPlan } from '../../testing/studies.ts';
import { readStudy, writeStudy } from '../file/study-file.ts';
import { rankDesigns } from '../query/by-cost.ts';
import { describeProtocol, describeSource } from '../query/describe.ts';
import { planStudy } from './plan.ts';
import { ownPlan } from './replan.ts';

const seizures = (options) => simulateCohort({ rateHz: 64, electrodes: ['F7', 'T7', 'F8', 'T8'], ...options });
const aucOf = (study, names) => [...rankDesigns(study)].find(({ electrodes }) => electrodes.join(' ') === names).auc;
const asOnePerson = (dataset) => ({
  ...dataset,
  entries: dataset.entries.map((entry) => ({ ...entry, subject: 'me' })),
});

/** The pairs of windows, those for training included, that share a sample and not a subject. */
function leaksOf({ entries, windows, provenance }) {
  return cross(windows, windows).filter(
    ([a, b]) =>
      entries[a.entry].recording.path === entries[b.entry].recording.path &&
      entries[a.entry].subject !== entries[b.entry].subject &&
      Math.abs(a.onsetSeconds - b.onsetSeconds) < provenance.features.windowSeconds - 1e-6,
  );
}

test('one person with enough recordings is scored on held-out ones, and the study says for whom it holds', async () => {
  const dataset = asOnePerson(seizures({ subjects: 6, seizuresPerSubject: 1 }));
  const study = readStudy(writeStudy(await quickStudy(dataset, { episodes: 60 })), 'me');
  expect(describeProtocol(study)).toMatch(/^5-fold cross-validation over 6 whole recordings/);
  expect(describeSource(study)).toMatch(/only for whoever was recorded/);
  expect(study.provenance.data.limits[0]).toMatch(/^Only one person.*nothing about anyone else/);
  expect(aucOf(study, 'F7 T7')).toBeGreaterThan(aucOf(study, 'F8 T8') + 0.15);
  expect(whyNoAlarms(study)).toMatch(/too few people/);
  const plan = ownPlan(study, dataset);
  expect(plan.entries.map(({ subject }) => subject)).toEqual(range(1, 7).map((i) => `recording ${i}`));
});

test('one recording is cut between its seizures', () => {
  const dataset = seizures({ subjects: 1, seizuresPerSubject: 4 });
  const plan = planStudy(dataset, { task: 'seizure' });
  const blocksOf = (event) =>
    new Set(
      plan.windows
        .filter(({ label, onsetSeconds }) => label && onsetSeconds >= event.onsetSeconds && onsetSeconds < endOf(event))
        .map(({ entry }) => plan.entries[entry].subject),
    );
  expect(dataset.entries[0].events.map((event) => [...blocksOf(event)])).toEqual(
    range(1, 5).map((i) => [`block ${i}`]),
  );
  expect(leaksOf(plan)).toEqual([]);
  expect(plan.provenance.notes.join()).not.toMatch(/flatters/);
});

test('two people with one recording of each class are cut in time, without overlap, and warned', async () => {
  const plan = planStudy(alphaCohort({ subjects: 2, seconds: 15, sources: ['O1'] }), {
    task: 'alpha',
    sizes: [2],
    episodes: 40,
  });
  expect(plan.subjects.map(({ positives, negatives }) => [positives, negatives])).toEqual(Array(10).fill([3, 3]));
  expect(plan.windows.some(({ scorable }) => !scorable)).toBe(true);
  expect(leaksOf(plan)).toEqual([]);
  expect(plan.provenance.data.limits[0]).toMatch(/^Only two people/);
  expect(plan.provenance.notes.join()).toMatch(/stretches of eyes-open and of eyes-closed.*flatters the scores/);
  expect(ownExperimentsOf(plan.provenance)).toEqual([]);
  const ranked = [...rankDesigns(await runPlan(plan))];
  for (const { electrodes, auc } of ranked) expect(auc > 0.9, electrodes.join()).toBe(electrodes.includes('O1'));
});

test('one person’s trials of left and right are scored', async () => {
  const study = await quickStudy(motorCohort({ subjects: 1 }), { task: 'motor', episodes: 40 });
  expect(study.provenance.protocol.unit).toBe('class-block');
  expect(aucOf(study, 'C3 C4')).toBeGreaterThan(0.85);
});

test('one person against another is refused, as is too little of a class', () => {
  const pair = alphaCohort({ subjects: 2 });
  const entries = [pair.entries[0], pair.entries[3]];
  expect(() => planStudy({ ...pair, entries }, { task: 'alpha' })).toThrow(/Nobody has both classes/);
  expect(() => planStudy(alphaCohort({ subjects: 1, seconds: 2 }), { task: 'alpha' })).toThrow(
    /2 of them have eyes-open/,
  );
});
