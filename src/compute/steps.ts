/** Where one run keeps its finished steps. Values must survive structured cloning, and each is written whole or not at all. */
export interface Checkpoint {
  get(key: string): Promise<unknown>;
  put(key: string, value: unknown): Promise<void>;
}

/** Raise this when a step's value changes in shape or meaning, and migrate or recompute what was stored. */
export const CHECKPOINT_VERSION = 1;

export const NO_CHECKPOINT: Checkpoint = { get: async () => undefined, put: async () => {} };

/** A full disk must not end a run: after the first failed write, it is reported once and nothing more is written. */
export function forgiving(checkpoint: Checkpoint, onFailure: (error: unknown) => void): Checkpoint {
  let failed = false;
  return {
    get: (key) => checkpoint.get(key).catch(() => undefined),
    async put(key, value) {
      if (failed) return;
      await checkpoint.put(key, value).catch((error) => {
        if (!failed) onFailure(error);
        failed = true;
      });
    },
  };
}

import type { EngineName, Pool, Preparation, Trial } from './pool.ts';
import type { Compute } from './worker.ts';

export interface Steps<T, Result> {
  tasks: readonly T[];
  keyOf(task: T): string;
  perform(worker: Compute, task: T, engine: EngineName): Promise<Result>;
  /** Gets every result, stored or new. */
  take(task: T, result: Result): void;
  prepare?: Preparation;
  trial?: Trial;
  /** Called before the work starts, if some of it was stored. */
  onResumed?(): void;
}

/** Runs the tasks that the checkpoint does not already hold. */
export async function runSteps<T, Result>(
  pool: Pool,
  checkpoint: Checkpoint,
  { tasks, keyOf, perform, take, prepare, trial, onResumed }: Steps<T, Result>,
): Promise<void> {
  const pending: T[] = [];
  for (const task of tasks) {
    const stored = (await checkpoint.get(keyOf(task))) as Result | undefined;
    if (stored) take(task, stored);
    else pending.push(task);
  }
  if (pending.length < tasks.length) onResumed?.();
  const performAndKeep = async (worker: Compute, task: T, engine: EngineName): Promise<void> => {
    const result = await perform(worker, task, engine);
    await checkpoint.put(keyOf(task), result);
    take(task, result);
  };
  await pool.run(pending, performAndKeep, prepare, trial);
}
