import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DEVICES, readDevice } from '../../scalp/devices.ts';
import { meanInterval, tCritical } from '../../stats/intervals.ts';
import { DEFAULT_POWER } from '../../tradeoff/power.ts';
import { readStudy } from '../file/study-file.ts';
import { rankDesigns } from './by-cost.ts';
import { compareDevices } from './device-comparison.ts';
import { deviceScoreOf } from './device-report.ts';
import { judge, trainingWidening } from './judge.ts';
import { heldScore } from './scores.ts';
import { verdictOf } from './verdict.ts';

const [seizure, alpha, motor, dementia] = ['seizure', 'alpha', 'motor', 'dementia'].map((name) =>
  readStudy(readFileSync(`models/${name}.eegstudy`), name),
);

function scored(study, id, change = () => ({})) {
  const { name, electrodes } = readDevice(id);
  const score = heldScore(study, electrodes);
  return { name, score: { ...score, ...change(score) } };
}

test('a lead must survive the noise of training and the number of tries', () => {
  const lead = (value) => ({ value, low: value - 0.1, high: value + 0.1 });
  const outcome = (value, terms) => judge(seizure, lead(value), terms).outcome;
  expect([0.105, 0.115, -0.115].map((value) => outcome(value))).toEqual(['unknown', 'better', 'worse']);
  expect([{ tries: 14 }, { training: 'apart' }].map((terms) => outcome(0.14, terms))).toEqual(['unknown', 'unknown']);
  expect([0.1, 0.05].map((value) => outcome(value, { margin: 0.02 }))).toEqual(['as-good', 'unknown']);
  // With 9 degrees of freedom, Student's t passes 3.250 in 1 of 100 cases on either side.
  const { interval } = judge(seizure, lead(0), { people: 10, tries: 5 });
  expect(interval.high).toBeCloseTo((0.1 * 1.1 * 3.25) / tCritical(9), 4);
});

test('differences by person need six people', () => {
  const gains = [0.3, 0.31, 0.29, 0.3, 0.32, 0.28];
  const judged = (people) => judge(seizure, meanInterval(gains.slice(0, people)), { people });
  expect([1, 5, 6].map((people) => judged(people).doubt)).toEqual(['few-people', 'few-people', null]);
});

test('four people give no winner, no design below the best, and no bound', () => {
  const { difference, judgement, sentence } = compareDevices(
    alpha,
    scored(alpha, 'ceribell'),
    scored(alpha, 'e-glass'),
  );
  expect(difference.low).toBeGreaterThan(0);
  expect(judgement).toMatchObject({ outcome: 'unknown', doubt: 'few-people', people: 4 });
  expect(sentence).toMatch(/^The data cannot tell Ceribell from e-Glass\. A verdict needs 6 people/);
  for (const row of rankDesigns(alpha, { sizes: [2] }))
    expect(row).toMatchObject({ tiedWithBest: true, shortfallHigh: null });
});

test('a device wins just where its interval leaves out zero with the allowance for training', () => {
  const measured = DEVICES.map(({ name, electrodes }) => ({ name, score: heldScore(motor, electrodes) })).filter(
    ({ score }) => score?.estimatedChannels?.length === 0,
  );
  expect(measured.length).toBeGreaterThan(3);
  expect(trainingWidening(motor)).toBeGreaterThan(1.05);
  for (const [first, second] of measured.flatMap((own, i) => measured.slice(0, i).map((other) => [own, other]))) {
    const { difference, judgement, sentence } = compareDevices(motor, first, second);
    const reach = trainingWidening(motor) * (difference.high - difference.value);
    expect(judgement.interval.high).toBeCloseTo(difference.value + reach, 6);
    expect(sentence.includes('does better')).toBe(Math.abs(difference.value) > reach);
  }
});

test('an estimate neither wins nor loses, however far ahead it is', () => {
  const perfect = scored(seizure, 'epoc-x', ({ auc }) => ({ auc: { ...auc, value: 1 } }));
  const { judgement, sentence, morePeople } = compareDevices(seizure, perfect, scored(seizure, 'e-glass'));
  expect(judgement.interval.low).toBeGreaterThan(0);
  expect([judgement.doubt, morePeople]).toEqual(['estimate', null]);
  expect(sentence).toMatch(/^The data cannot tell .*An estimate never wins or loses/);
});

test('layouts that no person shares are not compared', () => {
  // Scoring Fp1 Fp2, which only Siena gives, would start the kernel, so a held design stands in for it.
  const brow = scored(seizure, 'Fp1,F7:Brow', ({ auc }) => ({ auc: { ...auc, value: 1 }, cohortAucs: [null, auc] }));
  const { judgement, sentence } = compareDevices(seizure, brow, scored(seizure, 'P7,O1:Back'));
  expect(judgement).toMatchObject({ doubt: 'nobody-in-common', people: 0 });
  expect(sentence).toBe('The data cannot tell Brow from Back. No person was recorded with both.');
});

test('nothing wins in a study that does not beat chance', () => {
  const lead = { value: 0.5, low: 0.4, high: 0.6 };
  const atChance = { ...dementia, scores: { ...dementia.scores, auc: dementia.scores.auc.map((auc) => auc - 0.4) } };
  expect([dementia, atChance].map((study) => judge(study, lead).doubt)).toEqual([null, 'near-chance']);
  expect(verdictOf(atChance)).toMatchObject({ nearChance: true, leaders: [] });
  expect(verdictOf(atChance).tests[0].rows[0][1].low).toBeLessThan(0);
  const score = deviceScoreOf(atChance, heldScore(atChance, ['Fz', 'Cz']), DEFAULT_POWER);
  expect(score).toMatchObject({ tiedWithBest: true, percentileSupported: false, bestAddition: { supported: false } });
});

test('each clause of the sentence comes with the interval that it rests on', () => {
  for (const study of [dementia, seizure, motor]) {
    const { place, leaders, numberMatters, tests } = verdictOf(study);
    const clear = ({ rows, none }) => rows.filter(([, { low }]) => low > none).map(([name]) => name);
    expect(clear(tests[0]).length > 0).toBe(place !== 'unknown');
    if (place === 'leaders') expect(clear(tests[0]).sort()).toEqual(leaders.map((name) => `With ${name}`).sort());
    if (numberMatters !== null) expect(clear(tests[1]).length > 0).toBe(numberMatters);
  }
});

test('a bound is never under the loss that was seen, and the rows name the notes on the scores', () => {
  const rows = [...rankDesigns(dementia, { sizes: [4], weights: [1, 0, 0] })];
  for (const { auc, shortfallHigh } of rows) expect(shortfallHigh).toBeGreaterThan(rows[0].auc - auc);
  expect(rows[0].caveats).toEqual(['class-is-person']);
});
