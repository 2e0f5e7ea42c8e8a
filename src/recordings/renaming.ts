import { InputError } from '../errors/input-error.ts';
import type { Electrode } from '../scalp/electrodes.ts';
import type { Recording, SignalInfo } from './recording.ts';
import { ownSignalReader, recogniseSignal, type SignalName } from './signal-names.ts';
import { joinPlacements } from './sites/placement.ts';

/** A signal's label, and the electrode or pair that it is. An empty name leaves the signal out. */
export type Renaming = [label: string, name: string];

function namedSignal(label: string, name: string, sites: readonly Electrode[]): SignalName {
  if (name.trim() === '') return { name: null, reference: '' };
  const recognised = ownSignalReader(sites)(name) ?? recogniseSignal(name);
  if (recognised.name !== null) return recognised;
  throw new InputError(`"${label}" cannot be named "${name}". Give an electrode such as F7, or a pair such as F7-T7.`);
}

/** The reference of most lone electrodes, which one that the user names is taken to share. */
function usualReference(signals: readonly SignalInfo[]): string {
  const references = signals.filter(({ name }) => name && !name.includes('-')).map(({ reference }) => reference);
  return references.sort()[references.length >> 1] ?? '';
}

export function withSignalNames(
  recordings: readonly Recording[],
  renamings: readonly Renaming[] = [],
  dataName: string,
): Recording[] {
  const { sites } = joinPlacements(recordings.map(({ placement }) => placement));
  const names = new Map(renamings.map(([label, name]) => [label, namedSignal(label, name, sites)]));
  for (const label of names.keys()) {
    if (!recordings.some(({ signals }) => signals.some((signal) => signal.label === label)))
      throw new InputError(`No recording in ${dataName} has a signal "${label}". Spell the label as the files do.`);
  }
  return recordings.map((recording) => ({
    ...recording,
    signals: recording.signals.map((signal) => {
      const named = names.get(signal.label);
      return named ? { ...signal, ...named, reference: named.reference || usualReference(recording.signals) } : signal;
    }),
  }));
}
