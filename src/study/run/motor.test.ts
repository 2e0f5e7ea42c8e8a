import { beforeAll, expect, test } from 'vitest';
import { findDesign } from '../../scalp/design-table.ts';
import { designNamed } from '../../scalp/designs.ts';
import { suggestTask, taskNamed } from '../../tasks/tasks.ts';
import { motorCohort } from '../../testing/motor-cohort.ts';
import { runPlan } from '../../testing/studies.ts';
import { readStudy, writeStudy } from '../file/study-file.ts';
import { planApplied } from '../plan/apply.ts';
import { planStudy } from '../plan/plan.ts';
import { describeProtocol } from '../query/describe.ts';
import { prepareJob } from './job.ts';
import { passesFor } from './passes.ts';

const OPTIONS = { task: 'motor', reference: 'recorded', sizes: [2, 3], devices: [['C3', 'O1', 'O2']], episodes: 80 };
const aucOf = ({ montage, designs, scores }, names) =>
  scores.auc[findDesign(designs, designNamed(montage, names.split(' ')))];
const withEvents = (dataset, change) => ({
  ...dataset,
  entries: dataset.entries.map((entry) => ({ ...entry, events: change(entry.events, entry.recording.path) })),
});

let study;
beforeAll(async () => void (study = await runPlan(planStudy(motorCohort(), OPTIONS))), 120_000);

test('against the recorded reference, the task finds a planted contrast between the hemispheres, and only there', () => {
  expect(aucOf(study, 'C3 C4')).toBeGreaterThan(0.9);
  for (const names of ['F7 F8', 'O1 O2', 'Cz Pz']) expect(aucOf(study, names)).toBeLessThan(0.7);
  expect(study.montage.channels.map(({ name }) => name)).toEqual(study.montage.electrodes);
  expect(readStudy(writeStudy(study), 'a')).toEqual(study);
});

test("a design scores the same when no other electrode was recorded, or its mirror image's signal changes", async () => {
  const apply = (dataset) => runPlan(planApplied(dataset, study, OPTIONS));
  const dataset = motorCohort({ seed: 2 });
  const whole = await apply(dataset);
  const part = await apply(motorCohort({ seed: 2, electrodes: ['C3', 'C4', 'Pz', 'O1', 'O2'] }));
  for (const names of ['C3 C4', 'C3 C4 Pz', 'C3 O1 O2']) expect(aucOf(part, names)).toBe(aucOf(whole, names));

  for (const { recording } of dataset.entries) {
    const [c4, f7] = ['C4', 'F7'].map((name) => recording.signals.find((signal) => signal.name === name));
    [c4.name, f7.name] = ['F7', 'C4'];
  }
  const swapped = await apply(dataset);
  expect(aucOf(swapped, 'C3 O1 O2')).toBe(aucOf(whole, 'C3 O1 O2'));
  expect(aucOf(swapped, 'C3 C4')).toBeLessThan(aucOf(whole, 'C3 C4') - 0.1);
});

test('adjacent trials of one hand stay apart, and a long, bare or repeated event is still one trial', () => {
  const onsets = (change) =>
    planStudy(withEvents(motorCohort({ runs: [2] }), change), OPTIONS)
      .windows.filter(({ entry }) => entry === 0)
      .map(({ onsetSeconds }) => onsetSeconds);
  const events = [
    ['left', 0, 4.5],
    ['left', 4.5, 9],
    ['right', 14, 0],
    ['right', 14, 0],
    ['right', 20, 1],
    ['left', 22, 1],
    ['left', 38, 4],
  ].map(([label, onsetSeconds, durationSeconds]) => ({ label, onsetSeconds, durationSeconds }));
  expect(onsets(() => events)).toEqual([0, 4.5, 14, 22]);
});

test('real movements are not taken for imagined ones', () => {
  const labels = ['imagined left fist', 'real left fist', 'imagined right fist', 'Right', 'left_hand', 'left foot'];
  expect(taskNamed('motor').ruleFor([...labels, 'rest', 'lookleft'])).toEqual({
    positive: ['imagined right fist', 'Right'],
    negative: ['imagined left fist', 'left_hand'],
    restIsNegative: false,
  });
  expect([suggestTask(labels), suggestTask(['real right fist'])]).toEqual(['motor', 'custom']);
});

test('one hand cannot be set against all other time', () => {
  const rule = { positive: ['right_hand'], negative: [], restIsNegative: true };
  expect(() => planStudy(motorCohort(), { ...OPTIONS, rule })).toThrow(/needs the labels of both classes/);
});

test("prototypes from a subject's first recording score their others, where both hold both classes", async () => {
  const dataset = withEvents(motorCohort({ runs: [10, 2] }), (events, path) =>
    events.filter(({ label }) => path !== 'sub-0/run-2.edf' || label === 'left_hand'),
  );
  const plan = planApplied(dataset, study, { sizes: [2], prototypes: 'first-recording' });
  const passes = passesFor(await prepareJob(plan), study.models.slice(0, 1), 'test');
  const pathsOf = (windows) => [...new Set(windows.map((i) => plan.entries[plan.windows[i].entry].recording.path))];
  expect(passes.map(({ support, queries }) => [pathsOf(support.flat()), pathsOf(queries)])).toEqual(
    [1, 2, 3, 4].map((i) => [[`sub-${i}/run-2.edf`], [`sub-${i}/run-10.edf`]]),
  );
  const result = readStudy(writeStudy(await runPlan(plan)), 'a');
  expect(aucOf(result, 'C3 C4')).toBeGreaterThan(0.85);
  expect(describeProtocol(result)).toMatch(/4 subjects.*first recording/);
  expect(result.provenance.notes.join()).toMatch(/not scored.*lack a class: 1/);
});

test('the few-shot protocol needs a second recording', () => {
  const options = { ...OPTIONS, prototypes: 'first-recording' };
  expect(planStudy(motorCohort(), options).provenance.prototypes).toEqual({ from: 'first-recording' });
  expect(() => planStudy(motorCohort({ runs: [1] }), options)).toThrow(/Add more recordings of each person/);
});
