import { expect, test } from 'vitest';
import { answerOtherCohorts, changeRange, judgeAgreement } from '../study/query/answers.ts';
import { answerEstimates } from '../study/query/estimate-check.ts';
import { experimentNamed } from './registry.ts';

const around = (value, margin) => ({ value, low: value - margin, high: value + margin });
const verdict = (name, result) => experimentNamed(name).answer(result, undefined)[0];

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
  const searches = (...gains) =>
    verdict('searches', { cells: gains.map((gain) => ({ difference: around(gain, 0.02) })) });
  expect([searches(0.01, -0.05), searches(0.05, 0), searches(0.05)]).toEqual(['Not clearly.', 'Sometimes.', 'Yes.']);
  const muscle = (change) => verdict('max-hz', { maxHz: 30, sizes: [{ change: around(change, 0.02) }] });
  expect([muscle(-0.05), muscle(-0.01)]).toEqual(['Perhaps in part.', 'No sign of muscle.']);
  const ears = (...gains) =>
    verdict('ear-channels', { rungs: gains.map((gain) => ({ size: 2, earGain: around(gain, 0.02) })) });
  expect([ears(0.01), ears(0.3, 0), ears(0.3)]).toEqual(['Not clearly.', 'Only sometimes.', 'Yes.']);
  const own = (...gains) =>
    verdict('single-patients', [{ size: 2, patients: gains.map((gain) => ({ cohortAuc: 0.7, ownAuc: 0.7 + gain })) }]);
  expect([own(0.1, 0.11, 0.12), own(0.1, -0.1, 0.05), own(-0.1, -0.11, -0.12), own()]).toEqual([
    'Yes.',
    'Not clearly.',
    'No.',
    'Cannot tell.',
  ]);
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
