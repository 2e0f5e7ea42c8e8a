import { expect, test } from 'vitest';
import { PRESETS } from '../model/presets.ts';
import { trainingPlan } from './gpu-plans.ts';
import { Pool } from './pool.ts';
import { runSteps } from './steps.ts';

const workers = (count) => Array.from({ length: count }, () => ({}));
const taking = (wasm, webgpu, kind = 'work') => ({
  kind,
  together: 1,
  inFlight: 1,
  tryout: async (_, engine) => ({ wasm, webgpu })[engine],
});

/** The engines that the steps ran on, each of which must have been prepared last. */
async function enginesUsed(pool, steps, plan) {
  const used = [];
  const perform = async (worker, _, engine) => void used.push(worker.prepared === engine ? engine : 'unprepared');
  await pool.run(Array(steps).fill(0), perform, async (worker, engine) => void (worker.prepared = engine), plan);
  return [...new Set(used)];
}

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

test('a later pool goes by the remembered tryout of the same kind of work', async () => {
  const times = new Map();
  const memory = { get: async (kind) => times.get(kind), put: async (kind, own) => void times.set(kind, own) };
  const used = (plan) => enginesUsed(new Pool(workers(2), 'auto', memory), 10, plan);
  expect(await used(taking(100, 1))).toEqual(['webgpu']);
  expect(await used(taking(1, 100))).toEqual(['webgpu']);
  expect(await used(taking(1, 100, 'other work'))).toEqual(['wasm']);
  expect(await used(taking(100, 1, 'other work'))).toEqual(['wasm']);
});

test('a GPU has several calls in flight, and when it fails every step is still stored and taken once', async () => {
  const [pool, stored, taken] = [new Pool(workers(2), 'webgpu'), [], []];
  let [inFlight, most] = [0, 0];
  const pause = () => new Promise((resolve) => setTimeout(resolve, 1));
  const perform = async (_, steps) => {
    most = Math.max(most, ++inFlight);
    await pause();
    inFlight--;
    if (steps.includes(9)) throw new Error('Lost.');
    return steps.map(() => 'webgpu');
  };
  await runSteps(
    pool,
    { get: async () => {}, put: (key) => pause().then(() => stored.push(+key)) },
    {
      steps: [...Array(30).keys()],
      keyOf: String,
      perform: async () => 'wasm',
      take: (step, engine) => taken.push([step, engine]),
      gpu: { together: 2, inFlight: 3, perform },
    },
  );
  expect(most).toBe(3);
  for (const steps of [stored, taken.map(([step]) => step)])
    expect(steps.toSorted((a, b) => a - b)).toEqual([...Array(30).keys()]);
  expect(Object.fromEntries(taken)).toMatchObject({ 0: 'webgpu', 7: 'webgpu', 8: 'wasm', 9: 'wasm', 29: 'wasm' });
  expect(pool.fallbackReason).toMatch(/^Lost/);
});

test('a GPU that trains to other losses is given up for good', async () => {
  const trained = (loss) => ({ losses: [0.7, loss], episodeMilliseconds: 1 });
  const pool = new Pool([{ train: async () => trained(0.6), trainOnGpu: async () => [trained(0.9)] }], 'auto');
  const plan = trainingPlan([{ settings: PRESETS.compact, windows: { tokens: 18, inputs: 26 } }]);
  expect(await enginesUsed(pool, 1, plan)).toEqual(['wasm']);
  expect(pool.fallbackReason).toMatch(/losses differ.*went on in WebAssembly/);
  expect(await enginesUsed(pool, 3, taking(100, 1))).toEqual(['wasm']);
});
