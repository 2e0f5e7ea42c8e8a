import { proxy } from 'comlink';
import { create } from 'zustand';
import type { Benchmarker } from '../../../workers/benchmark.ts';
import type { MachineBenchmark } from '../../benchmark/machine.ts';
import { messageOf } from '../../errors/input-error.ts';
import { connect, WORKER_COUNT } from '../new-study/workers.ts';

interface Benchmark {
  running: { label: string; done: number; total: number; cancel(): void } | null;
  result: MachineBenchmark | null;
  failure: string | null;
}

export const useBenchmark = create<Benchmark>(() => ({ running: null, result: null, failure: null }));

export async function startBenchmark(): Promise<void> {
  const { remote, guard, stop } = connect<Benchmarker>(
    new Worker(new URL('../../../workers/benchmark.ts', import.meta.url), { type: 'module' }),
  );
  let ended = false;
  const cancel = (): void => {
    ended = true;
    stop();
    useBenchmark.setState({ running: null });
  };
  const onStep = (label: string, done: number, total: number): void => {
    if (!ended) useBenchmark.setState({ running: { label, done, total, cancel }, failure: null });
  };
  onStep('Starting', 0, 1);
  try {
    useBenchmark.setState({ result: await guard(remote.run(WORKER_COUNT, proxy(onStep))) });
  } catch (error) {
    if (!ended) useBenchmark.setState({ failure: messageOf(error) });
  }
  if (!ended) cancel();
}
