export const WORKER_COUNT = Math.min(8, navigator.hardwareConcurrency || 2);

export function onCrash(worker: Worker, fail: (error: Error) => void): void {
  worker.addEventListener('error', (event) => {
    event.preventDefault();
    fail(new Error(`A worker stopped: ${event.message ?? 'its code could not be loaded'}.`));
  });
}
