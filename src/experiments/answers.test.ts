import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readStudy } from '../study/file/study-file.ts';
import { answerOtherCohorts, changeRange, judgeAgreement } from '../study/query/answers.ts';
import { answerEstimates } from '../study/query/estimate-check.ts';
import { firstCohortOf } from '../study/study.ts';
import { answerLearning, learningChart } from './learning.ts';
import { answerRankings } from './rankings/rankings.ts';
import { experimentNamed, EXPERIMENTS, STORED_RESULTS, tablesOf } from './registry.ts';

const around = (value, margin) => ({ value, low: value - margin, high: value + margin });
const studyAt = (path) => readStudy(readFileSync(path), path, STORED_RESULTS);
// It has 22 people and is far from chance. Alpha has 4.
const seizure = firstCohortOf(studyAt('models/seizure.eegstudy'));
const alpha = studyAt('models/alpha.eegstudy');
const verdict = (name, result, study = seizure) => experimentNamed(name).answer(result, study)[0];
const searched = (...gains) => ({ cells: gains.map((gain) => ({ size: 2, difference: around(gain, 0.02) })) });

test('orders agree only if every comparison is strong, and beyond chance', () => {
  expect([[0.9, 0.7], [0.9, 0.1], [0.9, null], [0.3, -0.8], [null], []].map((rhos) => judgeAgreement(rhos))).toEqual([
    'Yes.',
    'Only in part.',
    'Only in part.',
    'No sign of agreement.',
    'Cannot tell.',
    'Cannot tell.',
  ]);
  expect(judgeAgreement([0.75], 0.8)).toBe('No sign of agreement.');
});

test('a range of changes has both signs, and neither on zero', () => {
  expect(
    [
      [0.2, -0.014],
      [-0.001, 0.002],
    ].map((values) => changeRange(values)),
  ).toEqual(['−0.01 to +0.20', '0.00']);
});

test('a good AUC in another cohort does not pass for the same order', () => {
  const leftOut = [{ cohort: 'B', auc: around(0.9, 0.05), ownAuc: around(0.95, 0.05), agreement: [{ spearman: 0.1 }] }];
  expect(answerOtherCohorts({ results: { leftOut } })).toEqual([
    'No sign of agreement.',
    expect.stringMatching(/agree at 0\.10.*from 0\.95 to 0\.90 in B/),
  ]);
  expect(answerOtherCohorts({ results: {} })).toBeNull();
});

test('a verdict follows the intervals, whichever way they fall', () => {
  const searches = (...gains) => verdict('searches', searched(...gains));
  expect([searches(0.01, -0.05), searches(0.05, 0), searches(0.05)]).toEqual(['Not clearly.', 'Sometimes.', 'Yes.']);
  const muscle = (...change) => verdict('max-hz', { maxHz: 30, sizes: [{ change: around(...change) }] });
  expect([muscle(-0.05, 0.02), muscle(-0.01, 0.02), muscle(-0.005, 0.005)]).toEqual([
    'Perhaps in part.',
    'No clear sign, but not ruled out.',
    'No sign of muscle.',
  ]);
  const ears = (...gains) =>
    verdict('ear-channels', { subjects: 9, rungs: gains.map((gain) => ({ size: 2, earGain: around(gain, 0.02) })) });
  expect([ears(0.025), ears(0.3, 0), ears(0.3)]).toEqual(['Not clearly.', 'Sometimes.', 'Yes.']);
  const own = (gains) =>
    verdict('single-patients', [{ size: 2, patients: gains.map((gain) => ({ cohortAuc: 0.7, ownAuc: 0.7 + gain })) }]);
  const gains = [0.1, 0.11, 0.12, 0.1, 0.11, 0.12];
  expect([gains, gains.with(0, -0.3), gains.map((gain) => -gain), gains.slice(1), []].map(own)).toEqual([
    'Yes.',
    'Not clearly.',
    'No.',
    'Too few people for a verdict.',
    'Cannot tell.',
  ]);
});

test('a lead that is clear alone is not clear as one of 14, and the chart shows that', () => {
  const many = searched(0.04, ...Array(13).fill(0));
  const lowest = (result) => experimentNamed('searches').chart(result, seizure).rows[0][1].low;
  expect([verdict('searches', searched(0.04)), verdict('searches', many)]).toEqual(['Yes.', 'Not clearly.']);
  expect([lowest(searched(0.04)), lowest(many)].map(Math.sign)).toEqual([1, -1]);
});

test('four people give no verdict, however large the lead', () => {
  expect(verdict('searches', searched(0.3), alpha)).toBe('Too few people for a verdict.');
  expect(verdict('one-class', alpha.results.oneClass, alpha)).toBe('Too few people for a verdict.');
  expect(answerRankings(alpha)[0]).toBe('Too few people for a verdict.');
  expect(answerLearning(alpha)[0]).toBe('Too few people for a verdict.');
  expect(answerLearning(seizure)[0]).toBe('Better than chance.');
  expect(learningChart(seizure).rows[0][1].low).toBeGreaterThan(0.5);
});

test('retraining is compared over people, and Wilcoxon’s p is in JSON alone', () => {
  const { json, answer } = experimentNamed('rank-preservation');
  const fetchAuc = Array.from({ length: 50 }, (_, design) => 0.8 + design / 1000);
  const retrainedAuc = Array(2).fill(fetchAuc.map((auc) => auc - 0.03));
  const withGap = (gap) => ({ ...seizure, results: { rankPreservation: [{ size: 4, fetchAuc, retrainedAuc, gap }] } });
  const studies = [around(0.03, 0.04), around(0.03, 0.01), undefined].map(withGap);
  expect(studies.map((study) => answer(null, study)[1].split('+0.03, which ')[1])).toEqual([
    'could be chance.',
    'is clear with 4 electrodes.',
    'was not tested over people.',
  ]);
  expect(tablesOf(studies[0])[0].rows[0].at(-1)).toBe('0.030 (-0.010 to 0.070)');
  expect(JSON.stringify(studies.map((study) => tablesOf(study)))).not.toMatch(/Wilcoxon|\de-\d/);
  expect(json(studies[2]).rankPreservation[0].wilcoxonP).toBeLessThan(1e-6);
});

test('every stored result, of the first release too, has a verdict and a chart of finite figures', () => {
  const shown = [seizure, alpha, studyAt('fixtures/release-1/study.eegstudy')].flatMap((study) =>
    EXPERIMENTS.filter(({ result, answer }) => answer && result.of(study)).map(({ name, result, answer, chart }) => {
      expect(answer(result.of(study), study).join(' ')).not.toMatch(/NaN|undefined|Infinity/);
      for (const [, { value, low, high }] of chart?.(result.of(study), study).rows ?? [])
        expect(low <= value && value <= high && Number.isFinite(high - low), name).toBe(true);
      return name;
    }),
  );
  expect(new Set(shown)).toEqual(new Set(EXPERIMENTS.filter(({ answer }) => answer).map(({ name }) => name)));
});

test('estimates are judged by their largest gap as well as their median', () => {
  const judged = (median, largest) =>
    answerEstimates({ allGaps: { median, largest, count: 9 }, deviceGaps: { median, largest } })[0];
  expect([judged(0.004, 0.01), judged(0.004, 0.2), judged(0.05, 0.2)]).toEqual([
    'Yes.',
    'Usually, but not always.',
    'No.',
  ]);
});
