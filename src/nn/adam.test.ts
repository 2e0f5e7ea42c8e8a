import { expect, test } from 'vitest';
import { adam } from './adam.ts';

test('under a steady gradient each step is the rate, for any number of weights and none beyond them', () => {
  const all = new Float32Array(2502).fill(1);
  const weights = all.subarray(0, 2501);
  const gradient = all.map((_, i) => (i % 2 ? 0.1 : -1) * (1 + i));
  const step = adam(weights);
  for (let i = 0; i < 3; i++) step(gradient, 0.01);
  weights.forEach((weight, i) => expect(weight).toBeCloseTo(i % 2 ? 0.97 : 1.03, 5));
  expect([all[2501], gradient[2501]]).toEqual([1, Math.fround(250.2)]);
});
