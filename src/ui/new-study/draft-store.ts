import { proxy } from 'comlink';
import { create } from 'zustand';
import { WORKER_COUNT } from '../../../workers/threads.ts';
import { messageOf } from '../../errors/input-error.ts';
import { STUDY_EXTENSION } from '../../study/file/study-file.ts';
import type { Corrections } from '../../study/plan/corrections.ts';
import type { ChosenFiles, RecordingsSource } from '../../study/plan/source.ts';
import type { Check, DraftSettings } from '../../study/run/draft.ts';
import { type Connection, startWorker } from '../jobs/job-store.ts';
import { openStudyFile } from '../state/library.ts';
import { requestStudy } from '../state/studies.ts';

/** A study that is being set up. */
interface DraftState {
  worker: Connection | null;
  source: RecordingsSource | null;
  /** The share of files opened so far, while they are being opened. */
  opening: number | null;
  failure: string | null;
  settings: DraftSettings;
  /** The id of the study whose models are applied, or '' to train new ones. */
  applying: string;
  check: Check | null;
  /** Whether `check` is behind `settings`. */
  stale: boolean;
}

const EMPTY: DraftState = {
  worker: null,
  source: null,
  opening: null,
  failure: null,
  settings: { task: 'seizure' },
  applying: '',
  check: null,
  stale: false,
};

export const useDraft = create<DraftState>(() => EMPTY);

export function discardDraft(): void {
  useDraft.getState().worker?.stop();
  useDraft.setState(EMPTY);
}

function fail(worker: Connection, error: unknown): void {
  if (useDraft.getState().worker === worker)
    useDraft.setState({ failure: messageOf(error), opening: null, check: null });
}

let checking: Connection | null = null;

/** One check runs at a time, and is followed by another if the settings changed meanwhile. */
async function recheck(): Promise<void> {
  const { worker, settings, applying } = useDraft.getState();
  if (!worker || checking === worker) return;
  checking = worker;
  try {
    const source = applying ? await requestStudy(applying) : undefined;
    await worker.guard(
      worker.remote.useModels(
        source
          ? {
              name: source.name,
              provenance: source.provenance,
              montage: source.montage,
              coverage: source.coverage,
              models: source.models,
            }
          : null,
      ),
    );
    const check = await worker.guard(worker.remote.check(settings, WORKER_COUNT));
    const now = useDraft.getState();
    const stale = now.settings !== settings || now.applying !== applying;
    checking = null;
    if (stale) return await recheck();
    useDraft.setState({ check, stale, opening: null });
  } catch (error) {
    fail(worker, error);
  }
}

/** The draft, once its check has caught up with its settings. */
export function checkedDraft(): Promise<DraftState> {
  return new Promise((resolve) => {
    const settle = (draft: DraftState): void => {
      if (draft.stale && !draft.failure) return;
      unsubscribe();
      resolve(draft);
    };
    const unsubscribe = useDraft.subscribe(settle);
    settle(useDraft.getState());
  });
}

export async function openDraft(source: RecordingsSource): Promise<void> {
  discardDraft();
  const worker = startWorker();
  useDraft.setState({ source, worker, opening: 0 });
  const onProgress = (done: number, total: number): void => {
    useDraft.setState(({ opening }) => ({ opening: opening === null ? null : done / total }));
  };
  try {
    useDraft.setState({ settings: { task: await worker.guard(worker.remote.open(source, proxy(onProgress))) } });
    await recheck();
  } catch (error) {
    fail(worker, error);
  }
}

export async function openFiles(choosing: ChosenFiles | Promise<ChosenFiles>): Promise<void> {
  try {
    const { name, files } = await choosing;
    if (files.length === 1 && files[0].path.endsWith(STUDY_EXTENSION)) await openStudyFile(files[0].blob as File);
    else await openDraft({ name, files, readChoices: {} });
  } catch (error) {
    useDraft.setState({ failure: messageOf(error) });
  }
}

export function adjust(change: Partial<DraftSettings>, applying = useDraft.getState().applying): void {
  useDraft.setState(({ settings }) => ({ settings: { ...settings, ...change }, applying, stale: true }));
  void recheck();
}

/** Adds corrections of one kind, in place of earlier ones with the same keys. */
export function addCorrections<K extends keyof Corrections>(kind: K, pairs: NonNullable<Corrections[K]>): void {
  const { corrections } = useDraft.getState().settings;
  adjust({
    corrections: { ...corrections, [kind]: [...new Map<string, unknown>([...(corrections?.[kind] ?? []), ...pairs])] },
  });
}
