import { aucBySubject, type ClassCounts, type SubjectAucs, totalCounts } from './auc.ts';

/** A window's place and its score, rounded to one of this many levels, share one 32-bit key. */
const LEVELS = 2 ** 16;
/** Windows on one level are sorted by insertion. With more than this many, a full sort is quicker. */
const LONGEST_RUN = 48;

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
  if (length > LEVELS / 2) return plainly;
  const kinds = Int32Array.from(labels, (label, window) => 2 * subjects[window] + label);
  const [keys, spare, starts] = [length, length, 512].map((size) => new Int32Array(size));
  const [seen, below, ownBelow] = [0, 1, 2].map(() => new Int32Array(2 * counts.length));
  const aucsOf = aucsOfSums(counts);

  function sortByLevel(scores: Float32Array): void {
    let least = scores[0];
    let most = least;
    for (let i = 1; i < length; i++) {
      if (scores[i] < least) least = scores[i];
      if (scores[i] > most) most = scores[i];
    }
    const scale = most > least ? (LEVELS - 1) / (most - least) : 0;
    starts.fill(0);
    for (let i = 0; i < length; i++) {
      const level = ((scores[i] - least) * scale) | 0;
      keys[i] = (level << 16) | i;
      starts[level & 255]++;
      starts[256 + (level >> 8)]++;
    }
    for (let digit = 0, low = 0, high = 0; digit < 256; digit++) {
      low += starts[digit];
      starts[digit] = low - starts[digit];
      high += starts[256 + digit];
      starts[256 + digit] = high - starts[256 + digit];
    }
    for (let i = 0; i < length; i++) spare[starts[(keys[i] >>> 16) & 255]++] = keys[i];
    for (let i = 0; i < length; i++) keys[starts[256 + (spare[i] >>> 24)]++] = spare[i];
  }

  /** Sorts within each level. Counting will give all of a tie to its later window, so half is moved to the earlier here. */
  function settleLevels(scores: Float32Array): boolean {
    for (let i = 1, start = 0; i < length; i++) {
      const key = keys[i];
      if ((key ^ keys[i - 1]) >>> 16) {
        start = i;
        continue;
      }
      if (i - start > LONGEST_RUN) return false;
      const score = scores[key & 0xffff];
      const kind = kinds[key & 0xffff];
      let place = i;
      for (; place > start && scores[keys[place - 1] & 0xffff] > score; place--) keys[place] = keys[place - 1];
      keys[place] = key;
      while (place > start && scores[keys[--place] & 0xffff] === score) {
        const other = kinds[keys[place] & 0xffff];
        if (((kind ^ other) & 1) === 0) continue;
        below[kind]--;
        below[other]++;
        if ((kind ^ other) !== 1) continue;
        ownBelow[kind]--;
        ownBelow[other]++;
      }
    }
    return true;
  }

  return (scores) => {
    seen.fill(0);
    below.fill(0);
    ownBelow.fill(0);
    sortByLevel(scores);
    if (!settleLevels(scores)) return plainly(scores);
    for (let i = 0, positivesBelow = 0; i < length; i++) {
      const kind = kinds[keys[i] & 0xffff];
      // The mask chooses between the two classes without a branch, which could not be predicted.
      below[kind] += 2 * (positivesBelow + ((i - 2 * positivesBelow) & -(kind & 1)));
      ownBelow[kind] += 2 * seen[kind ^ 1];
      seen[kind]++;
      positivesBelow += kind & 1;
    }
    return aucsOf({ below, ownBelow });
  };
}
