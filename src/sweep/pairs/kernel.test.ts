import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { fullDesign } from '../../scalp/designs.ts';
import { syntheticPairJob } from '../../testing/synthetic.ts';
import { largestDifference, LOGIT_TOLERANCE, tokensOfDesign } from '../job.ts';
import { wasmEngine } from '../wasm/engine.ts';
import { pairFoldsOf } from './folds.ts';
import { pairKernel } from './kernel.ts';
import { plainPairLogits } from './plain.ts';

test.each([1, 3])('the kernel gives the reference version’s logits at a width of %i', async (width) => {
  const job = syntheticPairJob(width);
  const engine = await wasmEngine(job);
  for (const design of [[0, 1], [2, 11, 12], range(6), fullDesign(job.montage).slice(width === 1 ? 0 : 6)]) {
    const expected = job.passes.flatMap((pass) => plainPairLogits(pass, job.windows, tokensOfDesign(job, design)));
    expect(Math.max(...expected) - Math.min(...expected)).toBeGreaterThan(0.1);
    expect(largestDifference(await engine.logits([design]), expected)).toBeLessThan(LOGIT_TOLERANCE);
  }
});

test('a kept covariance gives the very logits that the training windows do', () => {
  const [fold] = pairFoldsOf(syntheticPairJob(2));
  const spread = pairKernel([fold]).keep([70, 3, 5, 8]);
  const lists = [[5], [3, 70, 8]];
  expect(pairKernel([{ ...fold, spread }]).logits(lists)).toEqual(pairKernel([fold]).logits(lists));
  expect(() => pairKernel([{ ...fold, spread }]).logits([[4]])).toThrow(/did not keep/);
});
