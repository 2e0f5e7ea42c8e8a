import { expect, test } from 'vitest';
import { Pool } from './pool.ts';
import { trainingTryout } from './tryouts.ts';

/** The engine that each step ran on, when a tryout takes these times. */
async function enginesUsed(pool, steps, times) {
  const used = [];
  await pool.run(
    Array(steps).fill(0),
    async (_, __, engine) => void used.push(engine),
    undefined,
    async (_, engine) => times[engine],
  );
  return [...new Set(used)];
}

const workers = (count) => Array.from({ length: count }, () => ({}));
const taking = (wasm, webgpu) => ({ wasm, webgpu });

test('the GPU is chosen only where it beats all the workers together, and anew for each kind of work', async () => {
  const pool = new Pool(workers(4), 'auto');
  expect(await enginesUsed(pool, 100, taking(30, 10))).toEqual(['wasm']);
  expect(await enginesUsed(pool, 100, taking(50, 10))).toEqual(['webgpu']);
  expect(await enginesUsed(pool, 2, taking(30, 10))).toEqual(['webgpu']);
  expect(pool.fallbackReason).toBeNull();
});

test('an engine that was named has no tryout', async () => {
  expect(await enginesUsed(new Pool(workers(2), 'webgpu'), 3, taking(1, 100))).toEqual(['webgpu']);
  expect(await enginesUsed(new Pool(workers(2), 'wasm'), 3, taking(100, 1))).toEqual(['wasm']);
});

test('a GPU that trains to other losses is given up for good', async () => {
  const train = async (_, engine) => ({ losses: [0.7, engine === 'wasm' ? 0.6 : 0.9], episodeMilliseconds: 1 });
  const pool = new Pool([{ train }], 'auto');
  await pool.run([0], async () => {}, undefined, trainingTryout({ settings: {} }));
  expect(pool.fallbackReason).toMatch(/losses differ.*went on in WebAssembly/);
  expect(await enginesUsed(pool, 3, taking(100, 1))).toEqual(['wasm']);
});
