import { expect, test } from 'vitest';
import { benchmarkVerdict } from './tables.ts';

const workers = [30_000, 50_000, 40_000].map((designsPerSecond, i) => ({ workers: i + 1, designsPerSecond }));
const gpu = { adapter: 'acme', designsPerSecond: 200_000, episodeMilliseconds: { wasm: 3, webgpu: 6 }, failure: null };

test.each([
  [null, /50,000 designs a second. This browser offers no WebGPU/],
  [gpu, /scores 4\.00 times as fast as 2 workers, and trains 0\.50 times/],
  [{ ...gpu, software: true }, /software, and says nothing about a GPU\.$/],
  [{ ...gpu, designsPerSecond: null, failure: 'It was lost.' }, /failed on the adapter acme\. It was lost\.$/],
])('the verdict sets the GPU beside the best count of workers (%#)', (webGpu, sentence) =>
  expect(benchmarkVerdict({ workers, webGpu })).toMatch(sentence),
);
