import { proxy } from 'comlink';
import { create } from 'zustand';
import { resolveEngine } from '../../compute/pool.ts';
import { isInputError, messageOf } from '../../errors/input-error.ts';
import { ownExperimentsOf } from '../../experiments/registry.ts';
import type { RecordingsSource } from '../../study/plan/source.ts';
import type { Setup, Workbench } from '../../study/run/draft.ts';
import type { StudyJob } from '../../study/run/job.ts';
import type { Study } from '../../study/study.ts';
import { probeGpu } from '../../sweep/webgpu/device.ts';
import { currentChoices } from '../state/history.ts';
import { keepStudy } from '../state/library.ts';
import { notify } from '../state/notices.ts';
import { usePreferences } from '../state/preferences.ts';
import { sources } from '../state/sources.ts';
import { showStudy } from '../state/studies.ts';
import { newId, type StoredRun } from '../storage/database.ts';
import { storedOrigin, storeOrigin } from '../storage/origins.ts';
import { deleteRun, listRuns, markRun, storedJob, storeRun } from '../storage/runs.ts';
import { discardDraft } from './draft-store.ts';
import { type LiveRun, startingRun, watchRun } from './live-run.ts';
import type { RunnerEvent } from './runner.ts';
import { type Connection, startRunner, UNSAVED, WORKER_COUNT } from './workers.ts';

interface Runs {
  live: LiveRun | null;
  failure: string | null;
  /** Stored runs that no tab is working on. */
  unfinished: StoredRun[];
}

export const useRuns = create<Runs>(() => ({ live: null, failure: null, unfinished: [] }));

const ATTEMPTS = 3;
const REDRAW_MILLISECONDS = 300;

let current: AbortController | null = null;

export function cancelRun(): void {
  current?.abort();
  current = null;
  useRuns.setState({ live: null });
}

async function attempt(id: string, job: StudyJob, signal: AbortSignal): Promise<Study> {
  const engine = resolveEngine(usePreferences.getState().engine, await probeGpu());
  signal.throwIfAborted();
  const { remote, guard, stop, alive } = startRunner();
  signal.addEventListener('abort', () => stop());
  const { take, snapshot } = watchRun(job);
  let changed = true;
  const timer = setInterval(() => {
    if (changed && !signal.aborted) useRuns.setState({ live: snapshot() });
    changed = false;
  }, REDRAW_MILLISECONDS);
  const onEvent = (event: RunnerEvent): void => {
    changed = true;
    alive();
    if (event.kind === 'unsaved') notify(UNSAVED);
    else take(event);
  };
  try {
    const study = await guard(remote.run(id, job, engine, WORKER_COUNT, proxy(onEvent)));
    if (!signal.aborted) useRuns.setState({ live: snapshot() });
    return study;
  } finally {
    clearInterval(timer);
    stop();
  }
}

/** A study is worth keeping without its task's own experiments, which its views then offer to run. */
async function complete(id: string, study: Study, signal: AbortSignal): Promise<Study> {
  if (ownExperimentsOf(study.provenance).length === 0) return study;
  const without = (cause: string): Study => {
    notify(`The designs of “${study.name}” are scored, but its task’s experiments have not run. ${cause}`);
    return study;
  };
  const origin = await storedOrigin(id).catch(() => undefined);
  const source = sources.get(id) ?? (origin && 'cohort' in origin ? origin : undefined);
  signal.throwIfAborted();
  if (!source) return without('They need the recordings, which a reload lets go of. Start them from the study.');
  const { remote, guard, stop, alive } = startRunner();
  signal.addEventListener('abort', () => stop());
  const report = (step: string, done: number, total: number): void => {
    alive();
    if (signal.aborted) return;
    useRuns.setState(({ live }) => ({ live: live && { ...live, step, done, total, secondsLeft: null, engine: null } }));
  };
  try {
    return await guard(remote.complete(id, study, source, WORKER_COUNT, proxy(report)));
  } catch (error) {
    signal.throwIfAborted();
    return without(messageOf(error));
  } finally {
    stop();
  }
}

/** After a crash, a fresh worker goes on from the checkpoints. */
async function finish(id: string, job: StudyJob, signal: AbortSignal): Promise<void> {
  let study: Study | null = null;
  for (let turn = 1; !study; turn++) {
    study = await attempt(id, job, signal).catch((error) => {
      if (signal.aborted || isInputError(error) || turn === ATTEMPTS) throw error;
      return null;
    });
  }
  if (await keepStudy(id, await complete(id, study, signal))) await deleteRun(id);
  else await markRun(id, 'stopped').catch(() => {});
  discardDraft();
  if (currentChoices().view === 'new') showStudy(id);
  else notify(`“${study.name}” is ready. Choose it among the studies in the top bar.`);
}

/** A lock that the browser releases when a tab dies tells an interrupted run from one in another tab. */
async function conduct(
  id: string,
  live: LiveRun,
  getJob: (signal: AbortSignal) => Promise<StudyJob | undefined>,
): Promise<void> {
  const { signal } = (current = new AbortController());
  useRuns.setState({ live, failure: null });
  const work = async (lock: unknown): Promise<void> => {
    const job = lock ? await getJob(signal) : undefined;
    if (job) await finish(id, job, signal);
  };
  try {
    await (navigator.locks?.request(id, { ifAvailable: true }, work) ?? work(true));
  } catch (error) {
    await markRun(id, 'stopped').catch(() => {});
    if (!signal.aborted) useRuns.setState({ failure: messageOf(error) });
  }
  if (!signal.aborted) cancelRun();
  await refreshRuns();
}

export function startRun(
  { remote, guard }: Connection<Workbench>,
  source: RecordingsSource,
  setup: Setup,
  name: string,
  simulated: boolean,
): Promise<void> {
  const id = newId();
  const corrected = { ...source, corrections: setup.corrections };
  sources.set(id, corrected);
  const live = startingRun(name, simulated);
  return conduct(id, live, async (signal) => {
    const onProgress = (done: number, total: number): boolean => {
      if (!signal.aborted) useRuns.setState({ live: { ...live, done, total } });
      return !signal.aborted;
    };
    const job = await guard(
      remote.prepare(
        setup,
        proxy(onProgress),
        proxy((reason) => notify(`Left out: ${reason}`)),
      ),
    );
    await storeRun(id, job)
      .then(() => storeOrigin(id, corrected))
      .catch(() => notify(UNSAVED));
    return job;
  });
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
  if (interrupted && !current) await resumeRun(interrupted);
}
