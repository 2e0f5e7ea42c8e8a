import { type Checkpoint, CHECKPOINT_VERSION } from '../../compute/steps.ts';
import { withNoteCodes } from '../../study/notes.ts';
import type { StudyJob } from '../../study/run/job.ts';
import { database, type StoredRun, transact } from './database.ts';

export const UNSAVED =
  'This browser’s storage is full or turned off, so the run goes on without checkpoints. Keep the tab open. Stored studies are unharmed.';

const JOB = 'job';
/** A release whose steps mean something else does not find these, and computes its own. */
const versioned = (step: string): string => `${CHECKPOINT_VERSION} ${step}`;

export function storeRun(id: string, job: StudyJob): Promise<void> {
  return transact(['runs', 'steps'], async (transaction) => {
    await transaction.objectStore('steps').put(job, [id, JOB]);
    await transaction
      .objectStore('runs')
      .put({ id, name: job.name, state: 'running', checkpointVersion: CHECKPOINT_VERSION });
  });
}

export function storeExperiment(id: string, name: string): Promise<void> {
  return transact(['runs'], (transaction) =>
    transaction.objectStore('runs').put({ id, name, state: 'experiment', checkpointVersion: CHECKPOINT_VERSION }),
  );
}

export async function listRuns(): Promise<StoredRun[]> {
  return (await database()).getAll('runs');
}

export async function storedJob(id: string): Promise<StudyJob | undefined> {
  const job = (await (await database()).get('steps', [id, JOB])) as StudyJob | undefined;
  return job && { ...job, provenance: withNoteCodes(job.provenance) };
}

export function markRun(id: string, state: StoredRun['state']): Promise<void> {
  return transact(['runs'], async (transaction) => {
    const run = await transaction.objectStore('runs').get(id);
    if (run) await transaction.objectStore('runs').put({ ...run, state });
  });
}

export function deleteRun(id: string): Promise<void> {
  return transact(['runs', 'steps', 'studies', 'origins'], async (transaction) => {
    await transaction.objectStore('runs').delete(id);
    await transaction.objectStore('steps').delete(IDBKeyRange.bound([id], [id, []]));
    if (!(await transaction.objectStore('studies').getKey(id))) await transaction.objectStore('origins').delete(id);
  });
}

/** Steps are written only while the run is listed, so that none outlives it unseen. */
export function runCheckpoint(id: string): Checkpoint {
  return {
    get: async (step) => (await database()).get('steps', [id, versioned(step)]),
    put: (step, value) =>
      transact(['runs', 'steps'], async (transaction) => {
        if (await transaction.objectStore('runs').getKey(id))
          await transaction.objectStore('steps').put(value, [id, versioned(step)]);
      }),
  };
}
