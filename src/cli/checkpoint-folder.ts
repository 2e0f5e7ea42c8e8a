import { readdir, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type Checkpoint, CHECKPOINT_VERSION } from '../compute/steps.ts';
import { fingerprintOf, readValue, writeValue } from './value-files.ts';

const STEP_FILE = /^[0-9a-f]{16}\..+\.step(\.\d+\.partial)?$/;

/** Steps as files, named by a fingerprint of the whole job, so that other data or settings never resume from them. */
export function checkpointFolder(folder: string, job: unknown): Checkpoint & { clear(): Promise<void> } {
  const fingerprint = fingerprintOf([CHECKPOINT_VERSION, job]).slice(0, 16);
  const pathOf = (key: string): string => join(folder, `${fingerprint}.${key}.step`);
  return {
    get: (key) => readValue(pathOf(key)),
    put: (key, value) => writeValue(pathOf(key), value),
    /** Removes only what a checkpoint writes. */
    async clear() {
      for (const name of await readdir(folder).catch(() => [])) if (STEP_FILE.test(name)) await rm(join(folder, name));
      await rmdir(folder).catch(() => {});
    },
  };
}
