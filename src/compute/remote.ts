import { type Endpoint, proxy, wrap } from 'comlink';
import type { Tripwire } from '../errors/tripwire.ts';
import type { Compute } from './worker.ts';

/** A `Compute` in a worker. Comlink would wait for ever on a dead one, so the owner trips the wire when it dies. */
export function remoteCompute(endpoint: Endpoint, { guard }: Tripwire): Compute {
  const remote = wrap<Compute>(endpoint);
  return {
    train: (job, onLosses) => guard(remote.train(job, proxy(onLosses))),
    trainOnGpu: (jobs, onLosses) => guard(remote.trainOnGpu(jobs, proxy(onLosses))),
    loadSweep: (...parts) => guard(remote.loadSweep(...parts)),
    extract: (...parts) => guard(remote.extract(...parts)),
    share: (data) => guard(remote.share(data)),
    perform: (...parts) => guard(remote.perform(...parts)),
    score: (batches) => guard(remote.score(batches)),
  };
}
