import { type EngineChoice, Pool } from '../src/compute/pool.ts';
import { remoteCompute } from '../src/compute/remote.ts';
import { tripwire } from '../src/errors/tripwire.ts';

/** These workers end with the one that starts them, which is how the page cancels. */
export function startPool(engine: EngineChoice, count: number): Pool {
  const wire = tripwire();
  const workers = Array.from({ length: count }, () => {
    const worker = new Worker(new URL('./compute.ts', import.meta.url), { type: 'module' });
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      wire.trip(new Error(`A worker stopped: ${event.message ?? 'its code could not be loaded'}.`));
    });
    return remoteCompute(worker, wire);
  });
  return new Pool(workers, engine);
}
