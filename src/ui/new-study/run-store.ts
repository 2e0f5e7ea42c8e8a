import { proxy } from 'comlink';
import { create } from 'zustand';
import { resolveEngine } from '../../compute/pool.ts';
import { isInputError, messageOf } from '../../errors/input-error.ts';
import { ownExperimentsOf } from '../../experiments/registry.ts';
import type { DraftSettings } from '../../study/run/draft.ts';
import { STAGE_NAMES, type StudyJob } from '../../study/run/job.ts';
import type { RunEvent } from '../../study/run/run.ts';
import type { Study } from '../../study/study.ts';
import { probeGpu } from '../../sweep/webgpu/device.ts';
import { type Connection, type RunningJob, startJob, useJobs } from '../jobs/job-store.ts';
import { currentChoices } from '../state/history.ts';
import { keepStudy } from '../state/library.ts';
import { notify } from '../state/notices.ts';
import { usePreferences } from '../state/preferences.ts';
import { showStudy } from '../state/studies.ts';
import { newId, type StoredRun } from '../storage/database.ts';
import { sources, storedOrigin, storeOrigin } from '../storage/origins.ts';
import { deleteRun, listRuns, markRun, storedJob, storeRun, UNSAVED } from '../storage/runs.ts';
import { type ChosenCohort, discardDraft, withoutFiles } from './draft-store.ts';
import { type LiveRun, startingRun, watchRun } from './live-run.ts';

interface Runs {
  /** The picture of the latest run. */
  live: LiveRun | null;
  /** Stored runs that no tab is working on. */
  unfinished: StoredRun[];
}

export const useRuns = create<Runs>(() => ({ live: null, unfinished: [] }));

export const isRunning = (): boolean => Boolean(useJobs.getState().study?.progress);

const ATTEMPTS = 3;
const REDRAW_MILLISECONDS = 300;

async function attempt(id: string, job: StudyJob, { signal, report, inWorker }: RunningJob): Promise<Study> {
  const engine = resolveEngine(usePreferences.getState().engine, await probeGpu());
  const { take, snapshot } = watchRun(job);
  let changed = true;
  const redraw = (): void => {
    if (!changed || signal.aborted) return;
    changed = false;
    const live = snapshot();
    useRuns.setState({ live });
    report(STAGE_NAMES[live.stage], live.done, live.total);
  };
  const onEvent = (event: RunEvent): void => {
    changed = true;
    take(event);
  };
  const timer = setInterval(redraw, REDRAW_MILLISECONDS);
  try {
    return await inWorker((remote) =>
      remote.run(
        id,
        job,
        engine,
        proxy(onEvent),
        proxy(() => notify(UNSAVED)),
      ),
    );
  } finally {
    clearInterval(timer);
    redraw();
  }
}

/** A study is worth keeping without its task's own experiments, which its views then offer to run. */
async function complete(id: string, study: Study, { signal, inWorker }: RunningJob): Promise<Study> {
  if (ownExperimentsOf(study.provenance).length === 0) return study;
  const without = (cause: string): Study => {
    notify(`The designs of “${study.name}” are scored, but its task’s experiments have not run. ${cause}`);
    return study;
  };
  const origin = await storedOrigin(id).catch(() => undefined);
  const source = sources.get(id) ?? (origin && 'cohort' in origin ? origin : undefined);
  signal.throwIfAborted();
  if (!source) return without('They need the recordings, which a reload lets go of. Start them from the study.');
  useRuns.setState(({ live }) => ({ live: live && { ...live, secondsLeft: null, engine: null } }));
  return inWorker((remote, report) => remote.complete(id, study, source, report)).catch((error) => {
    signal.throwIfAborted();
    return without(messageOf(error));
  });
}

/** Only a run that still has its recordings can add outputs. */
type AddOutputs = (study: Study, running: RunningJob) => Promise<Study>;

/** After a crash, a fresh worker goes on from the checkpoints. */ async function finish(
  id: string,
  job: StudyJob,
  running: RunningJob,
  addOutputs?: AddOutputs,
): Promise<void> {
  let study: Study | null = null;
  for (let turn = 1; !study; turn++) {
    study = await attempt(id, job, running).catch((error) => {
      if (running.signal.aborted || isInputError(error) || turn === ATTEMPTS) throw error;
      return null;
    });
  }
  if (addOutputs) study = await addOutputs(study, running);
  if (await keepStudy(id, await complete(id, study, running))) await deleteRun(id);
  else await markRun(id, 'stopped').catch(() => {});
  discardDraft();
  if (currentChoices().view === 'new') showStudy(id);
  else notify(`“${study.name}” is ready. Choose it among the studies in the top bar.`);
}

/** A lock that the browser releases when a tab dies tells an interrupted run from one in another tab. */
async function conduct(
  id: string,
  live: LiveRun,
  getJob: (running: RunningJob) => Promise<StudyJob | undefined>,
  addOutputs?: AddOutputs,
): Promise<void> {
  useRuns.setState({ live });
  await startJob('study', id, async (running) => {
    running.report(STAGE_NAMES[live.stage], 0, 1);
    const work = async (lock: unknown): Promise<void> => {
      const job = lock ? await getJob(running) : undefined;
      if (job) await finish(id, job, running, addOutputs);
    };
    await (navigator.locks?.request(id, { ifAvailable: true }, work) ?? work(true)).catch(async (error) => {
      await markRun(id, 'stopped').catch(() => {});
      throw error;
    });
  });
  await refreshRuns();
}

export function startRun(
  { remote, guard }: Connection,
  cohorts: ChosenCohort[],
  settings: DraftSettings,
  name: string,
  simulated: boolean,
): Promise<void> {
  const id = newId();

  return conduct(
    id,
    startingRun(name, simulated),
    async ({ signal, report }) => {
      const onProgress = (done: number, total: number): boolean => {
        report(STAGE_NAMES.reading, done, total);
        return !signal.aborted;
      };
      const { job, first } = await guard(
        remote.prepare(
          withoutFiles(cohorts),
          settings,
          proxy(onProgress),
          proxy((reason) => notify(`Left out: ${reason}`)),
        ),
      );
      // Experiments run on the first cohort alone.
      const corrected = { ...cohorts[first].source, corrections: cohorts[first].corrections };
      sources.set(id, corrected);
      await storeRun(id, job)
        .then(() => storeOrigin(id, corrected))
        .catch(() => notify(UNSAVED));
      return job;
    },
    async (study, { signal, report }) => {
      useRuns.setState(({ live }) => ({ live: live && { ...live, secondsLeft: null, engine: null } }));
      const onProgress = (done: number, total: number): void => {
        signal.throwIfAborted();
        report(STAGE_NAMES.outputs, done, total);
      };
      return guard(remote.addOutputs(study, proxy(onProgress))).catch((error) => {
        signal.throwIfAborted();
        notify(`“${study.name}” scores only its table of designs. ${messageOf(error)}`);
        return study;
      });
    },
  );
}

export function resumeRun({ id, name }: StoredRun): Promise<void> {
  return conduct(id, { ...startingRun(name, false), stage: 'training' }, async () => {
    await markRun(id, 'running').catch(() => {});
    return storedJob(id);
  });
}

async function refreshRuns(): Promise<void> {
  const [runs, locks] = await Promise.all([listRuns().catch(() => []), navigator.locks?.query()]);
  useRuns.setState({ unfinished: runs.filter(({ id }) => !locks?.held?.some(({ name }) => name === id)) });
}

export async function discardRun({ id }: StoredRun): Promise<void> {
  await deleteRun(id);
  await refreshRuns();
}

/** Lists the unfinished runs, and goes on with one that a reload or a crash interrupted. */
export async function recoverRuns(): Promise<void> {
  await refreshRuns();
  const interrupted = useRuns.getState().unfinished.find(({ state }) => state === 'running');
  if (interrupted && !isRunning()) await resumeRun(interrupted);
}
