import { expect, test } from 'vitest';
import { gaussian, seededRandom } from '../stats/random.ts';
import { addGaussians } from './gaussians.ts';

test('the kernel adds the numbers that `gaussian` draws, and leaves the generator where that does', () => {
  const [fast, plain] = [seededRandom(1), seededRandom(1)];
  const values = new Float32Array(5001).fill(3);
  addGaussians(values, 0.5, fast);
  expect(Math.max(...values.map((value) => Math.abs(value - 3 - 0.5 * gaussian(plain))))).toBeLessThan(1e-5);
  expect(fast()).toBe(plain());
});
