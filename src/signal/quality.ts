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

/** Warnings about flat and clipped EEG signals, from a few excerpts of recordings spread over the dataset. */
export async function checkSignals(entries: readonly DatasetEntry[]): Promise<string[]> {
  const step = Math.ceil(entries.length / MOST_RECORDINGS);
  const checked = entries.filter((_, index) => index % step === 0).map(({ recording }) => recording);
  const found = {
    flat: { paths: new Set<string>(), names: new Set<string>() },
    clipped: { paths: new Set<string>(), names: new Set<string>() },
  };
  for (const recording of checked) {
    const named = [...recording.signals.keys()].filter((signal) => recording.signals[signal].name !== null);
    for (const span of excerptsOf(recording)) {
      // A file that cannot be read is reported when its windows are.
      (await recording.read(named, span).catch(() => [])).map(faultOf).forEach((fault, i) => {
        if (!fault) return;
        found[fault].paths.add(recording.path);
        found[fault].names.add(recording.signals[named[i]].name!);
      });
    }
  }
  const advice = {
    flat: 'Designs that use them will score too low.',
    clipped: 'A model can learn from clipping that another amplifier would not have.',
  };
  return (['flat', 'clipped'] as const).flatMap((fault) => {
    const { paths, names } = found[fault];
    if (paths.size === 0) return [];
    const where = `${paths.size} of ${checked.length} recordings checked, such as ${[...paths][0]}`;
    return `Signals are ${fault} in excerpts of ${where}: ${[...names].join(', ')}. ${advice[fault]}`;
  });
}
