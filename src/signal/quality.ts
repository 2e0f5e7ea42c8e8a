import type { Note } from '../errors/note.ts';
import type { DatasetEntry, Recording, Span } from '../recordings/recording.ts';

const MOST_RECORDINGS = 200;
const EXCERPTS = 3;
const EXCERPT_SECONDS = 8;
/** No scalp signal spans so little over several seconds. */
const FLAT_UV = 0.5;
const CLIPPED_SHARE = 0.01;
/** A quiet signal with coarse steps also rests on its extremes, without being clipped. */
const LEAST_CLIPPED_RANGE_UV = 100;

function faultOf(samples: Float32Array): 'flat' | 'clipped' | null {
  let least = Infinity;
  let most = -Infinity;
  let atLeast = 0;
  let atMost = 0;
  for (let i = 0; i < samples.length; i++) {
    const sample = samples[i];
    if (sample <= least) {
      atLeast = sample < least ? 1 : atLeast + 1;
      least = sample;
    }
    if (sample >= most) {
      atMost = sample > most ? 1 : atMost + 1;
      most = sample;
    }
  }
  if (!(most - least >= FLAT_UV)) return 'flat';
  return most - least >= LEAST_CLIPPED_RANGE_UV && atLeast + atMost >= Math.max(8, CLIPPED_SHARE * samples.length)
    ? 'clipped'
    : null;
}

function excerptsOf({ segments }: Recording): Span[] {
  const longest = segments.reduce((a, b) => (b.durationSeconds > a.durationSeconds ? b : a), {
    onsetSeconds: 0,
    durationSeconds: 0,
  });
  const count = Math.min(EXCERPTS, Math.floor(longest.durationSeconds / EXCERPT_SECONDS));
  return Array.from({ length: count }, (_, part) => ({
    onsetSeconds: longest.onsetSeconds + ((part + 0.5) * longest.durationSeconds) / count - EXCERPT_SECONDS / 2,
    durationSeconds: EXCERPT_SECONDS,
  }));
}

const FAULTS = [
  { fault: 'flat', code: 'flat-signals', advice: 'Designs that use them will score too low.' },
  {
    fault: 'clipped',
    code: 'clipped-signals',
    advice: 'A model can learn from clipping that another amplifier would not have.',
  },
] as const;

export interface Faults {
  recordingsChecked: number;
  found: { fault: 'flat' | 'clipped'; path: string; name: string }[];
}

/** Flat and clipped EEG signals, from a few excerpts of recordings spread over the dataset. */
export async function findFaults(entries: readonly DatasetEntry[]): Promise<Faults> {
  const step = Math.ceil(entries.length / MOST_RECORDINGS);
  const checked = entries.filter((_, index) => index % step === 0).map(({ recording }) => recording);
  const found: Faults['found'] = [];
  for (const recording of checked) {
    const { path, signals } = recording;
    const named = [...signals.keys()].filter((signal) => signals[signal].name !== null);
    for (const span of excerptsOf(recording)) {
      // A file that cannot be read is reported when its windows are.
      for (const [i, fault] of (await recording.read(named, span).catch(() => [])).map(faultOf).entries())
        if (fault) found.push({ fault, path, name: signals[named[i]].name! });
    }
  }
  return { recordingsChecked: new Set(checked.map(({ path }) => path)).size, found };
}

function describe({ recordingsChecked, found }: Faults, example: (path: string) => string): Note[] {
  return FAULTS.flatMap(({ fault, code, advice }) => {
    const own = found.filter((each) => each.fault === fault);
    if (own.length === 0) return [];
    const where = `${new Set(own.map(({ path }) => path)).size} of ${recordingsChecked} recordings checked${example(own[0].path)}`;
    const names = [...new Set(own.map(({ name }) => name))].join(', ');
    return { code, text: `Signals are ${fault} in excerpts of ${where}: ${names}. ${advice}` };
  });
}

/** For whoever has the files. */
export function faultWarnings(faults: Faults): string[] {
  return describe(faults, (path) => `, such as ${path}`).map(({ text }) => text);
}

/** For a study to keep: only the signals of its own electrodes. */
export function faultNotes(faults: Faults, electrodes: readonly string[]): Note[] {
  const found = faults.found.filter(({ name }) => name.split('-').some((end) => electrodes.includes(end)));
  return describe({ ...faults, found }, () => '');
}

export const checkSignals = (entries: readonly DatasetEntry[]): Promise<string[]> =>
  findFaults(entries).then(faultWarnings);
