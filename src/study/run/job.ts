import type { Dataset } from '../../recordings/recording.ts';
import { modelled } from '../../signal/derivation.ts';
import { type Extractor, isUnreadable, lackingIn, type OnProgress } from '../../signal/extract.ts';
import { extractWindows, featureSetOf } from '../../signal/feature-sets/sets.ts';
import { faultNotes, type Faults } from '../../signal/quality.ts';
import type { WindowSet } from '../../signal/window-set.ts';
import { withNotes } from '../notes.ts';
import type { Recipe, StudyPlan } from '../plan/plan.ts';
import { adaptModels, fillFromModel } from './adapt.ts';

export const STAGE_NAMES = {
  reading: 'Reading windows',
  training: 'Training episodes',
  scoring: 'Scoring designs',
  outputs: 'Reading further channels',
};

export type Stage = keyof typeof STAGE_NAMES;

/** All that a run needs. It no longer depends on the files, so it can be stored and resumed. */
export interface StudyJob extends Recipe {
  windows: WindowSet;
  /** Further negative windows, of other people, for training alone. */
  background?: WindowSet;
}

/** Gives what `make` gave before for the same files and an equal key, or else runs it. */
export type Cache = <T>(key: unknown, make: () => Promise<T>) => Promise<T>;

export const NO_CACHE: Cache = (_, make) => make();

/** All that decides what is read from these entries, beyond their files' contents. */
export function readingKey(entries: StudyPlan['entries']): unknown {
  return entries.map(({ subject, recording: { path, signals, segments, read } }) => [
    subject,
    path,
    signals,
    segments,
    modelled.get(read)?.key,
  ]);
}

const REPORT_MILLISECONDS = 200;

/** Reading waits for each report, and the page draws for each, so most are dropped. */
export function seldom(onProgress?: OnProgress): OnProgress {
  let reported = -Infinity;
  return async (done, total) => {
    if (done < total && performance.now() - reported < REPORT_MILLISECONDS) return;
    await onProgress?.(done, total);
    reported = performance.now();
  };
}

/** Reads the plan's windows. It waits for `onProgress`, which can end the work by throwing. */
export async function prepareJob(
  plan: StudyPlan,
  onProgress?: OnProgress,
  cache = NO_CACHE,
  extractors?: readonly Extractor[],
): Promise<StudyJob> {
  const { name, provenance, montage, coverage, namedDesigns, givenModels, trainingEngines, given } = plan;
  const read = (entries: StudyPlan['entries']): Promise<WindowSet> =>
    cache([readingKey(entries), plan.windows, montage, provenance.features], () =>
      extractWindows(entries, plan.windows, montage, provenance.features, seldom(onProgress), undefined, extractors),
    );
  const windows = await read(plan.entries);
  const job = { name, provenance, montage, coverage, namedDesigns, givenModels, trainingEngines, given, windows };
  if (provenance.protocol.kind !== 'applied') return job;
  const centring = plan.centringEntries ? await read(plan.centringEntries) : windows;
  const { models, notes } = adaptModels(givenModels!, centring, provenance.features);
  if (featureSetOf(provenance.features).streams && provenance.training.centred === false) {
    const names = montage.channels.map(({ name }) => name);
    fillFromModel(models[0].model, windows, lackingIn(plan.entries, plan.windows, names));
  }
  return { ...job, givenModels: models, provenance: withNotes(provenance, notes) };
}

/** A job that scores a study again has that study's notes already. */
export function withFaults(job: StudyJob, faults: Faults): StudyJob {
  const notes = faultNotes(faults, job.montage.electrodes).filter(
    ({ code }) => !job.provenance.noteCodes.includes(code),
  );
  return { ...job, provenance: withNotes(job.provenance, notes) };
}

/** Each failure starts the reading again, so a folder in which many files fail is refused instead. */
const MOST_FAILURES = 20;

/** Plans and reads a dataset. A file that opened well but fails in its samples is left out, and the plan made again. */
export async function prepareDataset(
  dataset: Dataset,
  planOf: (dataset: Dataset) => StudyPlan,
  onProgress: OnProgress | undefined,
  onLeftOut?: (reason: string) => unknown,
  cache?: Cache,
  extractors?: readonly Extractor[],
): Promise<StudyJob> {
  for (let failures = 0; ; failures++) {
    try {
      return await prepareJob(planOf(dataset), onProgress, cache, extractors);
    } catch (error) {
      if (!isUnreadable(error) || failures === MOST_FAILURES) throw error;
      const { path, message: reason } = error;
      const entries = dataset.entries.filter(({ recording }) => recording.path !== path);
      dataset = { ...dataset, entries, skipped: [...dataset.skipped, { path, reason }] };
      await onLeftOut?.(reason);
    }
  }
}
