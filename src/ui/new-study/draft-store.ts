import { proxy } from 'comlink';
import { create } from 'zustand';
import { messageOf } from '../../errors/input-error.ts';
import { STUDY_EXTENSION } from '../../study/file/study-file.ts';
import type { Corrections } from '../../study/plan/corrections.ts';
import type { ChosenFiles, RecordingsSource } from '../../study/plan/source.ts';
import type { Check, Setup, Workbench } from '../../study/run/draft.ts';
import { openStudyFile } from '../state/library.ts';
import { requestStudy } from '../state/studies.ts';
import { connect, type Connection, WORKER_COUNT } from './workers.ts';

/** A study that is being set up. */
interface Draft {
  bench: Connection<Workbench> | null;
  source: RecordingsSource | null;
  /** The share of files opened so far, while they are being opened. */
  opening: number | null;
  failure: string | null;
  setup: Setup;
  /** The id of the study whose models are applied, or '' to train new ones. */
  applying: string;
  check: Check | null;
  /** Whether `check` is behind `setup`. */
  stale: boolean;
}

const EMPTY: Draft = {
  bench: null,
  source: null,
  opening: null,
  failure: null,
  setup: { task: 'seizure' },
  applying: '',
  check: null,
  stale: false,
};

export const useDraft = create<Draft>(() => EMPTY);

export function discardDraft(): void {
  useDraft.getState().bench?.stop();
  useDraft.setState(EMPTY);
}

function fail(bench: Connection<Workbench>, error: unknown): void {
  if (useDraft.getState().bench === bench) useDraft.setState({ failure: messageOf(error), opening: null, check: null });
}

let checking: Connection<Workbench> | null = null;

/** One check runs at a time, and is followed by another if the set-up changed meanwhile. */
async function recheck(): Promise<void> {
  const { bench, setup, applying } = useDraft.getState();
  if (!bench || checking === bench) return;
  checking = bench;
  try {
    const source = applying ? await requestStudy(applying) : undefined;
    await bench.guard(
      bench.remote.useModels(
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
    const check = await bench.guard(bench.remote.check(setup, WORKER_COUNT));
    const now = useDraft.getState();
    const stale = now.setup !== setup || now.applying !== applying;
    checking = null;
    if (stale) return await recheck();
    useDraft.setState({ check, stale, opening: null });
  } catch (error) {
    fail(bench, error);
  }
}

/** The draft, once its check has caught up with its set-up. */
export function checkedDraft(): Promise<Draft> {
  return new Promise((resolve) => {
    const settle = (draft: Draft): void => {
      if (draft.stale && !draft.failure) return;
      unsubscribe();
      resolve(draft);
    };
    const unsubscribe = useDraft.subscribe(settle);
    settle(useDraft.getState());
  });
}

export function startWorkbench(): Connection<Workbench> {
  return connect(new Worker(new URL('../../../workers/workbench.ts', import.meta.url), { type: 'module' }));
}

export async function openDraft(source: RecordingsSource): Promise<void> {
  discardDraft();
  const bench = startWorkbench();
  useDraft.setState({ source, bench, opening: 0 });
  const onProgress = (done: number, total: number): void => {
    useDraft.setState(({ opening }) => ({ opening: opening === null ? null : done / total }));
  };
  try {
    useDraft.setState({ setup: { task: await bench.guard(bench.remote.open(source, proxy(onProgress))) } });
    await recheck();
  } catch (error) {
    fail(bench, error);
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

export function adjust(change: Partial<Setup>, applying = useDraft.getState().applying): void {
  useDraft.setState(({ setup }) => ({ setup: { ...setup, ...change }, applying, stale: true }));
  void recheck();
}

/** Adds corrections of one kind, in place of earlier ones with the same keys. */
export function addCorrections<K extends keyof Corrections>(kind: K, pairs: NonNullable<Corrections[K]>): void {
  const { corrections } = useDraft.getState().setup;
  adjust({
    corrections: { ...corrections, [kind]: [...new Map<string, unknown>([...(corrections?.[kind] ?? []), ...pairs])] },
  });
}
