import type { Dataset, Placement, Split } from '../../recordings/recording.ts';
import { type Renaming, withSignalNames } from '../../recordings/renaming.ts';
import { withPlacement } from '../../recordings/sites/placement.ts';

/** What the user knows better than the files. Lists of pairs, because the keys come from files and can be anything. */
export interface Corrections {
  /** What the dataset is called. */
  name?: string;
  signalNames?: Renaming[];
  /** Sites of the user's own, which the signals with their names are taken to be. */
  placement?: Placement;
  /** A recording's path, and whose it is. */
  subjects?: [path: string, subject: string][];
  /** A subject, and their split. */
  splits?: [subject: string, split: Split | null][];
}

/** The dataset with the signals named that are labelled as these sites. */
export function withOwnSites<Own extends Dataset>(dataset: Own, placement: Placement): Own {
  return {
    ...dataset,
    entries: dataset.entries.map((entry) => ({ ...entry, recording: withPlacement(entry.recording, placement) })),
  };
}

export function applyCorrections<Own extends Dataset>(given: Own, corrections: Corrections = {}): Own {
  const dataset = corrections.placement ? withOwnSites(given, corrections.placement) : given;
  const recordings = withSignalNames(
    dataset.entries.map(({ recording }) => recording),
    corrections.signalNames,
    dataset.source.name,
  );
  const [subjects, splits] = [new Map(corrections.subjects), new Map(corrections.splits)];
  const entries = dataset.entries.map((entry, index) => {
    const subject = subjects.get(entry.recording.path)?.trim() || entry.subject;
    // A subject has one split, so a recording that changes hands takes its new owner's.
    if (!splits.has(subject))
      splits.set(subject, (dataset.entries.find((other) => other.subject === subject) ?? entry).split);
    return { ...entry, subject, split: splits.get(subject)!, recording: recordings[index] };
  });
  return { ...dataset, source: { ...dataset.source, name: corrections.name || dataset.source.name }, entries };
}
