import { expect, test } from 'vitest';
import { wholeProgress } from './live-run.ts';

const parts = { reading: 10, training: 20, scoring: 50, outputs: 20 };

test('each stage has its part of one bar, which a restarted stage does not take back', () => {
  const shareAt = wholeProgress(parts, false);
  const steps = [
    ['reading', 1, 2],
    ['training', 300, 600],
    ['training', 0, 600],
    ['scoring', 0, 9],
    ['outputs', 5, 5],
  ];
  expect(steps.map((step) => shareAt(...step))).toEqual([0.05, 0.2, 0.2, 0.3, 1]);
});

test('the bar keeps room for a task’s own experiments', () => {
  const shareAt = wholeProgress(parts, true);
  expect(shareAt('outputs', 5, 5)).toBeLessThan(0.9);
  expect(shareAt('experiments', 5, 5)).toBe(1);
});
