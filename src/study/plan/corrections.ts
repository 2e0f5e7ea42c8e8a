import { InputError } from '../../errors/input-error.ts';
import type { Dataset, Placement, SignalInfo, Split } from '../../recordings/recording.ts';
import { ownSignalReader, recogniseSignal } from '../../recordings/signal-names.ts';
import { placementOf, withPlacement } from '../../recordings/sites/placement.ts';
import type { Electrode } from '../../scalp/electrodes.ts';

/** What the user knows better than the files. Lists of pairs, because the keys come from files and can be anything. */
export interface Corrections {
  /** What the dataset is called. */
  name?: string;
  /** A signal's label, and the electrode or pair that it is. An empty name leaves the signal out. */
  signalNames?: [label: string, name: string][];
  /** Sites of the user's own, which the signals with their names are taken to be. */
  placement?: Placement;
  /** A recording's path, and whose it is. */
  subjects?: [path: string, subject: string][];
  /** A subject, and their split. */
  splits?: [subject: string, split: Split | null][];
}

function namedSignal(label: string, name: string, sites: readonly Electrode[]): Pick<SignalInfo, 'name' | 'reference'> {
  const recognised =
    name.trim() === '' ? { name: null, reference: '' } : (ownSignalReader(sites)(name) ?? recogniseSignal(name));
  if (name.trim() !== '' && recognised.name === null) {
    throw new InputError(
      `"${label}" cannot be named "${name}". Give an electrode such as F7, or a pair such as F7-T7.`,
    );
  }
  return { name: recognised.name, reference: recognised.reference };
}

/** The reference of most lone electrodes, which one that the user names is taken to share. */
function usualReference(signals: readonly SignalInfo[]): string {
  const references = signals.filter(({ name }) => name && !name.includes('-')).map(({ reference }) => reference);
  return references.sort()[references.length >> 1] ?? '';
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
  const { sites } = placementOf(dataset.entries);
  const names = new Map(corrections.signalNames?.map(([label, name]) => [label, namedSignal(label, name, sites)]));
  const [subjects, splits] = [new Map(corrections.subjects), new Map(corrections.splits)];
  for (const label of names.keys()) {
    if (dataset.entries.some(({ recording }) => recording.signals.some((signal) => signal.label === label))) continue;
    throw new InputError(
      `No recording in ${dataset.source.name} has a signal "${label}". Spell the label as the files do.`,
    );
  }
  const entries = dataset.entries.map(({ recording, ...entry }) => {
    const subject = subjects.get(recording.path)?.trim() || entry.subject;
    const signals = recording.signals.map((signal) => {
      const named = names.get(signal.label);
      return named ? { ...signal, ...named, reference: named.reference || usualReference(recording.signals) } : signal;
    });
    // A subject has one split, so a recording that changes hands takes its new owner's.
    if (!splits.has(subject))
      splits.set(subject, (dataset.entries.find((other) => other.subject === subject) ?? entry).split);
    return { ...entry, subject, split: splits.get(subject)!, recording: { ...recording, signals } };
  });
  return { ...dataset, source: { ...dataset.source, name: corrections.name || dataset.source.name }, entries };
}
