import { strToU8 } from 'fflate';
import type { Pool } from '../compute/pool.ts';
import { type Checkpoint, runSteps } from '../compute/steps.ts';
import type { Compute } from '../compute/worker.ts';
import { InputError } from '../errors/input-error.ts';
import type { Dataset } from '../recordings/recording.ts';
import { crc32 } from '../study/file/archive.ts';
import type { StudyOptions, StudyPlan } from '../study/plan/plan.ts';
import { checkOwnJob, ownPlan, planAgain } from '../study/plan/replan.ts';
import { prepareDataset, STAGE_NAMES, type StudyJob } from '../study/run/job.ts';
import type { Study } from '../study/study.ts';
import type { SharedData, TaskArguments, TaskName, TaskResult } from './worker-tasks.ts';

export type Report = (label: string, done: number, total: number) => void;

/** A study back together with its recordings, and the means to experiment on them. */
export interface Lab {
  study: Study;
  pool: Pool;
  checkpoint: Checkpoint;
  report: Report;
  /** The study's own plan and windows. */
  plan: StudyPlan;
  job: StudyJob;
  /** The same recordings, task and split with some options changed. */
  jobWith(options: Partial<StudyOptions>): Promise<StudyJob>;
  /** Runs tasks on the workers, or takes them from the checkpoint, and gives the results in order. */
  perform<Name extends TaskName>(
    name: Name,
    shared: SharedData,
    tasks: TaskArguments<Name>[],
    onDone: () => void,
  ): Promise<TaskResult<Name>[]>;
}

export async function openLab(
  study: Study,
  dataset: Dataset,
  pool: Pool,
  checkpoint: Checkpoint,
  report: Report,
): Promise<Lab> {
  if (study.provenance.protocol.kind === 'applied' || study.models.length === 0) {
    throw new InputError(
      `${study.name} was not trained on its own recordings, so nothing can be retrained on them. Train a new study on them first.`,
    );
  }
  const onRead = (done: number, total: number): void => report(STAGE_NAMES.reading, done, total);
  let plan!: StudyPlan;
  const job = await prepareDataset(
    dataset,
    (usable) => (plan = ownPlan(study, usable)),
    onRead,
    () => {},
  );
  checkOwnJob(study, plan, job);

  const loaded = new WeakMap<Compute, SharedData['windows']>();
  return {
    study,
    pool,
    checkpoint,
    report,
    plan,
    job,
    jobWith: (options) =>
      prepareDataset(
        dataset,
        (usable) => planAgain(study, usable, options),
        onRead,
        () => {},
      ),
    async perform<Name extends TaskName>(
      name: Name,
      { montage, windows }: SharedData,
      tasks: TaskArguments<Name>[],
      onDone: () => void,
    ) {
      const results: TaskResult<Name>[] = [];
      await runSteps<number, TaskResult<Name>>(pool, checkpoint, {
        tasks: [...tasks.keys()],
        // Two checksums of the arguments, forwards and backwards, make a collision among thousands of tasks unthinkable.
        keyOf(task) {
          const bytes = strToU8(JSON.stringify(tasks[task]));
          return `${name}-${crc32(bytes).toString(16)}-${crc32(bytes.reverse()).toString(16)}`;
        },
        async prepare(worker) {
          if (loaded.get(worker) !== windows) await worker.share({ montage, windows });
          loaded.set(worker, windows);
        },
        perform: (worker, task) => worker.perform(name, tasks[task]),
        take(task, result) {
          results[task] = result;
          onDone();
        },
      });
      return results;
    },
  };
}

/** A part of a checkpoint, so that runs within one experiment do not take each other's steps. */
export function within({ get, put }: Checkpoint, prefix: string): Checkpoint {
  return { get: (key) => get(`${prefix}-${key}`), put: (key, value) => put(`${prefix}-${key}`, value) };
}
