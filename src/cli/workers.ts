import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import { Pool } from '../compute/pool.ts';
import { remoteCompute } from '../compute/remote.ts';
import { tripwire } from '../errors/tripwire.ts';
import { packagePath } from './package-path.ts';

/** Each worker holds its own tables of the scored windows, so a large machine is not filled unless asked. */
export const DEFAULT_WORKERS = Math.min(8, availableParallelism());

/** Lends `work` a pool of worker threads, and ends them when it is done. */
export async function withPool<T>(count: number, work: (pool: Pool) => Promise<T>): Promise<T> {
  const wire = tripwire();
  const threads = Array.from({ length: count }, () =>
    new Worker(packagePath('dist/node/compute-worker.js'))
      .on('error', (error) => wire.trip(new Error(`A worker stopped: ${error.message}`)))
      .on('exit', (code) => wire.trip(new Error(`A worker stopped with code ${code}.`))),
  );
  try {
    return await work(
      new Pool(
        threads.map((thread) => remoteCompute(nodeEndpoint(thread), wire)),
        'wasm',
      ),
    );
  } finally {
    await Promise.all(threads.map((thread) => thread.terminate()));
  }
}
