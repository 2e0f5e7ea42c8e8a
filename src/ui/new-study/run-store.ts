import { proxy } from 'comlink';
import { create } from 'zustand';
import { resolveEngine } from '../../compute/pool.ts';
import { isInputError, messageOf } from '../../errors/input-error.ts';
import type { Report } from '../../experiments/lab.ts';
import { ownExperimentsOf } from '../../experiments/registry.ts';
import type { DraftCheck, DraftSettings } from '../../study/run/draft.ts';
import { type Stage, STAGE_NAMES, type StudyJob } from '../../study/run/job.ts';
import type { RunEvent } from '../../study/run/run.ts';
import type { Study } from '../../study/study.ts';
import { probeGpu } from '../../sweep/webgpu/device.ts';
import { type Connection, type RunningJob, startJob, useJobs } from '../jobs/job-store.ts';
import { currentChoices } from '../state/history.ts';
import { keepForGood, keepStudy, NOT_FOR_GOOD } from '../state/library.ts';
import { notify } from '../state/notices.ts';
import { usePreferences } from '../state/preferences.ts';
import { showStudy } from '../state/studies.ts';
import { newId, type StoredRun } from '../storage/database.ts';
import { sources, storedOrigin, storeOrigin } from '../storage/origins.ts';
import { deleteRun, listRuns, markRun, storedJob, storeRun, UNSAVED } from '../storage/runs.ts';
import { type ChosenCohort, discardDraft, hasUnsavedEvents, withoutFiles } from './draft-store.ts';
import { type LiveRun, type RunStage, startingRun, watchRun, wholeProgress } from './live-run.ts';

interface Runs {
  /** The picture of the latest run. */
  live: LiveRun | null;
  /** Stored runs that no tab is working on. */
  unfinished: StoredRun[];
}

export const useRuns = create<Runs>(() => ({ live: null, unfinished: [] }));

export const isRunning = (): boolean => Boolean(useJobs.getState().study?.progress);

/** A job, and how it moves the run's one bar. */
interface Running extends RunningJob {
  advance(stage: RunStage, done: number, total: number, label?: string): void;
}

/** The stages' parts of the bar where there is no estimate. A resumed run has read its signals, and adds no outputs. */
const USUAL_PARTS = { reading: 1, training: 2, scoring: 2, outputs: 1 };
const RESUMED_PARTS = { ...USUAL_PARTS, reading: 0, outputs: 0 };

const ATTEMPTS = 3;
const REDRAW_MILLISECONDS = 300;

async function attempt(id: string, job: StudyJob, { signal, advance, inWorker }: Running): Promise<Study> {
  const engine = resolveEngine(usePreferences.getState().engine, await probeGpu());
  const { take, snapshot } = watchRun(job);
  let changed = true;
  let latest: Parameters<typeof advance> = ['training', 0, 1];
  const redraw = (): void => {
    if (!changed || signal.aborted) return;
    changed = false;
    useRuns.setState({ live: snapshot() });
    advance(...latest);
  };
  const onEvent = (event: RunEvent): void => {
    changed = true;
    take(event);
    if (event.kind === 'progress') latest = [event.stage, event.done, event.total];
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
async function complete(id: string, study: Study, { signal, advance, inWorker }: Running): Promise<Study> {
  if (ownExperimentsOf(study.provenance).length === 0) return study;
  const without = (cause: string): Study => {
    notify(`The designs of “${study.name}” are scored, but its task’s experiments have not run. ${cause}`);
    return study;
  };
  const origin = await storedOrigin(id).catch(() => undefined);
  const source = sources.get(id) ?? (origin && 'cohort' in origin ? origin : undefined);
  signal.throwIfAborted();
  if (!source) return without('They need the recordings, which a reload lets go of. Start them from the study.');

  const report: Report = (label, done, total) => advance('experiments', done, total, label);
  return inWorker((remote) => remote.complete(id, study, source, proxy(report))).catch((error) => {
    signal.throwIfAborted();
    return without(messageOf(error));
  });
}

/** Only a run that still has its recordings can add outputs. */
type AddOutputs = (study: Study, running: Running) => Promise<Study>;

/** After a crash, a fresh worker goes on from the checkpoints. */
async function finish(id: string, job: StudyJob, running: Running, addOutputs?: AddOutputs): Promise<void> {
  let study: Study | null = null;
  for (let turn = 1; !study; turn++) {
    study = await attempt(id, job, running).catch((error) => {
      if (running.signal.aborted || isInputError(error) || turn === ATTEMPTS) throw error;
      return null;
    });
  }
  useRuns.setState(({ live }) => ({ live: live && { ...live, engine: null } }));
  if (addOutputs) study = await addOutputs(study, running);
  if (await keepStudy(id, await complete(id, study, running))) await deleteRun(id);
  else await markRun(id, 'stopped').catch(() => {});
  if (!study.provenance.data.simulated) void keepForGood().then((kept) => kept || notify(NOT_FOR_GOOD));
  if (!hasUnsavedEvents()) discardDraft();
  if (currentChoices().view === 'new') showStudy(id);
  else notify(`“${study.name}” is ready. Choose it among the studies in the top bar.`);
}

/** A lock that the browser releases when a tab dies tells an interrupted run from one in another tab. */
async function conduct(
  id: string,
  live: LiveRun,
  shareAt: ReturnType<typeof wholeProgress>,
  getJob: (running: Running) => Promise<StudyJob | undefined>,
  addOutputs?: AddOutputs,
): Promise<void> {
  useRuns.setState({ live });
  await startJob('study', id, async (started) => {
    const running: Running = {
      ...started,
      advance: (stage, done, total, label = STAGE_NAMES[stage as Stage]) =>
        started.report(label, shareAt(stage, done, total), 1),
    };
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
  { cohorts: checks, first, estimateSeconds }: DraftCheck,
): Promise<void> {
  const id = newId();
  const simulated = checks.some(({ survey }) => survey.source.simulated);

  return conduct(
    id,
    startingRun(name, simulated),
    wholeProgress(estimateSeconds ?? USUAL_PARTS, ownExperimentsOf(checks[first].plan!.provenance).length > 0),
    async ({ signal, advance }) => {
      const onProgress = (done: number, total: number): boolean => {
        advance('reading', done, total);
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
    async (study, { signal, advance }) => {
      const onProgress = (done: number, total: number): void => {
        signal.throwIfAborted();
        advance('outputs', done, total);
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
  return conduct(id, startingRun(name, false), wholeProgress(RESUMED_PARTS, false), async () => {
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
