import { type Endpoint, proxy, transfer, wrap } from 'comlink';
import type { Tripwire } from '../errors/tripwire.ts';
import type { Compute } from './worker.ts';

/** A `Compute` in a worker. Comlink would wait for ever on a dead one, so the owner trips the wire when it dies. */
export function remoteCompute(endpoint: Endpoint, { guard }: Tripwire): Compute {
  const remote = wrap<Compute>(endpoint);
  return {
    train: (job, onLosses) => guard(remote.train(job, proxy(onLosses))),
    trainOnGpu: (jobs, onLosses) => guard(remote.trainOnGpu(jobs, proxy(onLosses))),
    loadSweep: (...parts) => guard(remote.loadSweep(...parts)),
    extract(spec, signals, ...rest) {
      const buffers = new Set(signals.map(({ samplesUv }) => samplesUv.buffer as ArrayBuffer));
      return guard(remote.extract(spec, transfer(signals, [...buffers]), ...rest));
    },
    share: (data) => guard(remote.share(data)),
    perform: (...parts) => guard(remote.perform(...parts)),
    score: (batches) => guard(remote.score(batches)),
  };
}
