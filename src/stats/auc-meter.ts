import { instantiateNow, LANES, PAGE_BYTES, type Routines } from '../nn/instantiate.ts';
import ranksBase64 from './assembly/ranks.ts?assemblyscript';
import { aucBySubject, type ClassCounts, type SubjectAucs, totalCounts } from './auc.ts';

/** The sums of so many windows fit 32 bits. */
const MOST_WINDOWS = 2 ** 15;
/** The places, counted in numbers, of what the kernel reads and writes. */
const [SCORES, KINDS, SUMS] = [0, 1, 2].map((part) => 256 + part * (MOST_WINDOWS + LANES));
const MEMORY_BYTES = 4 * (SUMS + 8 * MOST_WINDOWS + 512);

/** A thread has one kernel, on which its meters take turns. */
let shared: { floats: Float32Array; words: Int32Array; kernel: Routines<'rankSums'> } | undefined;

function start(): NonNullable<typeof shared> {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(MEMORY_BYTES / PAGE_BYTES) });
  return {
    floats: new Float32Array(memory.buffer),
    words: new Int32Array(memory.buffer),
    kernel: instantiateNow(ranksBase64, memory),
  };
}

/**
 * By kind of window, which is twice its subject plus its label: twice the windows of the other class that score below
 * those of the kind, a tie counting half. `below` counts everyone's, and `ownBelow` the same subject's.
 */
export interface RankSums {
  below: ArrayLike<number>;
  ownBelow: ArrayLike<number>;
}

/** Returns a function that reads these subjects' sums, from the place `first` on. The arrays of its result are reused. */
export function aucsOfSums(counts: readonly ClassCounts[]): (sums: RankSums, first?: number) => SubjectAucs {
  const { positives, negatives } = totalCounts(counts);
  const [positivePlacement, negativePlacement, withinAuc] = [0, 1, 2].map(() => new Float64Array(counts.length));
  return ({ below, ownBelow }, first = 0) => {
    let wins = 0;
    for (let subject = 0, at = first; subject < counts.length; subject++, at += 2) {
      const own = counts[subject];
      wins += below[at + 1] / 2;
      positivePlacement[subject] = below[at + 1] / 2 / (own.positives * negatives);
      negativePlacement[subject] = (own.negatives * positives - below[at] / 2) / (own.negatives * positives);
      withinAuc[subject] = ownBelow[at + 1] / 2 / (own.positives * own.negatives);
    }
    return { auc: wins / (positives * negatives), positivePlacement, negativePlacement, withinAuc };
  };
}

/**
 * Gives the very results of `aucBySubject` for one set of windows under many designs, several times as fast. It sorts the
 * rounded scores in two passes, and then the few windows that share a level. The arrays of its result are reused.
 */
export function aucMeter(
  labels: ArrayLike<number>,
  subjects: ArrayLike<number>,
  counts: readonly ClassCounts[],
): (scores: Float32Array) => SubjectAucs {
  const length = labels.length;
  const plainly = (scores: Float32Array): SubjectAucs => aucBySubject(scores, labels, subjects, counts);
  if (Math.max(length, counts.length) > MOST_WINDOWS) return plainly;
  const { floats, words, kernel } = (shared ??= start());
  const [kinds, kindCount] = [
    Int32Array.from(labels, (label, window) => 2 * subjects[window] + label),
    2 * counts.length,
  ];
  const [aucsOf, sums] = [
    aucsOfSums(counts),
    { below: words.subarray(SUMS), ownBelow: words.subarray(SUMS + kindCount) },
  ];
  return (scores) => {
    floats.set(scores, SCORES);
    floats.fill(scores[0], SCORES + length, SCORES + length + LANES);
    words.set(kinds, KINDS);
    return kernel.rankSums(4 * SCORES, 4 * KINDS, length, kindCount, 4 * SUMS) ? aucsOf(sums) : plainly(scores);
  };
}
