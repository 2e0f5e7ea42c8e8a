import { expose } from 'comlink';
import { benchmarkMachine, type MachineBenchmark } from '../src/benchmark/machine.ts';
import { probeGpu } from '../src/sweep/webgpu/device.ts';
import { startPool } from './pool.ts';

const benchmarker = {
  run: async (workers: number, onStep: Parameters<typeof benchmarkMachine>[2]): Promise<MachineBenchmark> =>
    benchmarkMachine(startPool('wasm', workers), await probeGpu(), (...parts) => void onStep(...parts)),
};

export type Benchmarker = typeof benchmarker;

expose(benchmarker);
