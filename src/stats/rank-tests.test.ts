import { expect, test } from 'vitest';
import { readReference } from '../testing/shared.ts';
import { auc, rocCurve } from './auc.ts';
import { spearman, wilcoxon } from './rank-tests.ts';

test("Spearman's rho and Wilcoxon's test equal the reference values", () => {
  const reference = readReference('statistics.json');
  expect(spearman(reference.a, reference.b)).toBeCloseTo(reference.spearman.rho, 12);
  const { statistic, p } = wilcoxon(reference.a, reference.b);
  expect(statistic).toBe(reference.wilcoxon.statistic);
  expect(p).toBeCloseTo(reference.wilcoxon.p, 9);
});

test('they say so where there is nothing to rank', () => {
  expect([spearman([1, 1, 1], [1, 2, 3]), wilcoxon([1, 2], [1, 2]).p]).toEqual([null, 1]);
});

test('the area under the ROC curve is the AUC', () => {
  const labels = Array.from({ length: 400 }, (_, i) => i % 2);
  const scores = Float32Array.from(labels, (label, i) => ((i * 7) % 11) + 3 * label);
  const curve = rocCurve(scores, labels);
  expect(curve.slice(1).reduce((area, height, i) => area + (height + curve[i]) / 200, 0)).toBeCloseTo(
    auc(scores, labels),
    3,
  );
});
