import type { EngineChoice, Pool } from '../../compute/pool.ts';
import { forgiving } from '../../compute/steps.ts';
import { openLab, type Report } from '../../experiments/lab.ts';
import { withOwnExperiments } from '../../experiments/own-experiments.ts';
import { runExperiment } from '../../experiments/registry.ts';
import type { Dataset } from '../../recordings/recording.ts';
import { applyCorrections } from '../../study/plan/corrections.ts';
import { openSource, type RecordingsSource } from '../../study/plan/source.ts';
import type { StudyJob } from '../../study/run/job.ts';
import { runJob } from '../../study/run/pipeline.ts';
import type { RunEvent } from '../../study/run/run.ts';
import type { Study } from '../../study/study.ts';
import { runCheckpoint } from '../storage/runs.ts';

export type RunnerEvent = RunEvent | { kind: 'unsaved' };

/** Runs a job off the page's thread, with its checkpoints in the browser's storage. */
export interface Runner {
  run(
    runId: string,
    job: StudyJob,
    engine: EngineChoice,
    workers: number,
    onEvent: (event: RunnerEvent) => void,
  ): Promise<Study>;
  /** Adds the experiments that are part of every new study of its task. */
  complete(runId: string, study: Study, source: RecordingsSource, workers: number, report: Report): Promise<Study>;
  experiment(
    runId: string,
    study: Study,
    source: RecordingsSource,
    name: string,
    options: Record<string, unknown>,
    workers: number,
    report: Report,
  ): Promise<Study['results']>;
}

const datasetOf = async (source: RecordingsSource): Promise<Dataset> =>
  applyCorrections(await openSource(source), source.corrections);

export function createRunner(startPool: (engine: EngineChoice, count: number) => Pool): Runner {
  return {
    run(runId, job, engine, workers, onEvent) {
      const checkpoint = forgiving(runCheckpoint(runId), () => void onEvent({ kind: 'unsaved' }));
      return runJob(job, startPool(engine, workers), {
        checkpoint,
        provisional: true,
        onEvent: (event) => void onEvent(event),
      });
    },
    async complete(runId, study, source, workers, report) {
      const checkpoint = forgiving(runCheckpoint(runId), () => {});
      const pool = startPool('wasm', workers);
      return withOwnExperiments(study, await datasetOf(source), pool, checkpoint, (...parts) => void report(...parts));
    },
    async experiment(runId, study, source, name, options, workers, report) {
      const dataset = await datasetOf(source);
      const checkpoint = forgiving(runCheckpoint(runId), () => {});
      return runExperiment(
        await openLab(study, dataset, startPool('wasm', workers), checkpoint, (...parts) => void report(...parts)),
        name,
        options,
      );
    },
  };
}
