import { InputError } from '../../errors/input-error.ts';
import type { DatasetEntry } from '../../recordings/recording.ts';
import { type Montage, montageNamed, restrictMontage, symmetricMontage } from '../../scalp/montages.ts';
import { derive, rateOf } from '../../signal/derivation.ts';

export interface MontageChoice {
  montage: Montage;
  /** The entries that can give every channel of it. */
  entries: DatasetEntry[];
  skipped: { path: string; reason: string }[];
  notes: string[];
}

/** The symmetric space over whichever electrodes were recorded. */
export const RECORDED_MONTAGE = 'recorded';

/** The montage that the user chose, or else the task's, and failing that whatever the recordings offer. */
export function montagesToTry(entries: readonly DatasetEntry[], taskMontageId: string, chosenId?: string): Montage[] {
  const names = entries.flatMap(({ recording }) =>
    recording.signals.flatMap(({ name }) => (name && !name.includes('-') ? name : [])),
  );
  const ids = chosenId ? [chosenId] : [taskMontageId, RECORDED_MONTAGE, 'double-banana-20'];
  return [...new Set(ids)].map((id) => (id === RECORDED_MONTAGE ? symmetricMontage(id, names) : montageNamed(id)));
}

/** The recording with the lowest sampling rate in any channel of the montage. */
export function slowestRecording(entries: readonly DatasetEntry[], montage: Montage): { path: string; rateHz: number } {
  return entries
    .map(({ recording: { path, signals } }) => ({
      path,
      rateHz: Math.min(...montage.channels.map(({ name }) => rateOf(signals, derive(signals, name)!))),
    }))
    .reduce((a, b) => (b.rateHz < a.rateHz ? b : a));
}

/** The first of the montages of which the recordings can give any part. */
export function chooseMontage(
  entries: readonly DatasetEntry[],
  montages: readonly Montage[],
  dataName: string,
): MontageChoice {
  for (const wanted of montages) {
    const choice = fitMontage(entries, wanted);
    if (choice) return choice;
  }
  const { path, signals } = entries[0].recording;
  const labels = `${signals
    .slice(0, 8)
    .map(({ label }) => `"${label}"`)
    .join(', ')}${signals.length > 8 ? ' and more' : ''}`;
  throw new InputError(
    `The recordings in ${dataName} share no channel of the montage "${montages[0].id}". ${path} has ${labels}. ` +
      'Name the signals after 10-20 electrodes (F7, or F7-T7), or choose another montage.',
  );
}

/** Keeps the channels that most recordings can give, so that a few odd files cannot shrink the space for all. */
function fitMontage(entries: readonly DatasetEntry[], wanted: Montage): MontageChoice | null {
  const names = wanted.channels.map(({ name }) => name);
  const derivations = entries.map(
    ({ recording }) => new Map(names.map((name) => [name, derive(recording.signals, name)])),
  );
  const common = names.filter((name) => derivations.filter((own) => own.get(name)).length * 2 > entries.length);
  const montage = restrictMontage(wanted, common);
  const kept = montage.channels.map(({ name }) => name);
  const missing = derivations.map((own) => kept.filter((name) => !own.get(name)));
  if (montage.electrodes.length < 2 || missing.every((lacking) => lacking.length > 0)) return null;

  const notes: string[] = [];
  const absent = names.filter((name) => !kept.includes(name));
  if (absent.length > 0)
    notes.push(`The recordings cannot give ${absent.join(', ')}, so the montage is ${montage.id}.`);
  const chained = kept.filter((name) =>
    derivations.some((own, i) => missing[i].length === 0 && own.get(name)!.length > 2),
  );
  if (chained.length > 0) {
    notes.push(
      `${chained.join(', ')}: summed along chains of recorded pairs. The electrodes between cancel, except where a pair clips.`,
    );
  }
  const skipped = entries.flatMap(({ recording: { path } }, i) =>
    missing[i].length > 0
      ? [
          {
            path,
            reason: `${path} cannot give ${missing[i].join(', ')}, as most other recordings do. Check its signal names.`,
          },
        ]
      : [],
  );
  return { montage, entries: entries.filter((_, i) => missing[i].length === 0), skipped, notes };
}
