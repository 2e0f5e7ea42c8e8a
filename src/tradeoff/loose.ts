// What a design still detects when one electrode comes loose. A device does not rewire itself, so the channels that
// need that electrode go, and what remains is looked up among the scored designs.

import { bisectLeft } from 'd3-array';
import { designAt, type DesignTable } from '../scalp/design-table.ts';
import { fullDesign, pairableWith } from '../scalp/designs.ts';
import { isPaired, type Montage, referenceOf } from '../scalp/montages.ts';

/** With no channel left, a detector can only guess. */
export const NO_CHANNEL_AUC = 0.5;

export interface WorstLoss {
  /** NaN if the study did not score what remains after one of the losses, since that one could be the worst. */
  auc: number;
  /** The electrode whose loss costs most, or -1 if that is unknown. */
  electrode: number;
}

/** Returns a function that gives the worst loss of the design in a row. */
export function lossMeter(
  montage: Montage,
  designs: DesignTable,
  auc: Float32Array,
  sizes: Uint16Array,
): (row: number) => WorstLoss {
  const { bits, bytesPerDesign } = designs;
  const pairable = fullDesign(montage).map((electrode) => pairableWith(montage, electrode));
  const firstRowOf = Array.from({ length: pairable.length + 2 }, (_, size) => bisectLeft(sizes, size));
  // What remains, packed as a row of the table, because a column takes millions of searches.
  const rest = new Uint8Array(bytesPerDesign);
  const has = (electrode: number): boolean => electrode >= 0 && (rest[electrode >> 3] & (1 << (electrode & 7))) !== 0;
  const drop = (electrode: number): number => (rest[electrode >> 3] &= ~(1 << (electrode & 7)));

  const leastSize = referenceOf(montage) === 'recorded' ? 1 : 2;

  function aucOfRest(size: number): number {
    if (size < leastSize) return NO_CHANNEL_AUC;
    for (let low = firstRowOf[size], high = firstRowOf[size + 1] - 1; low <= high;) {
      const middle = (low + high) >>> 1;
      let byte = 0;
      while (byte < bytesPerDesign && bits[middle * bytesPerDesign + byte] === rest[byte]) byte++;
      if (byte === bytesPerDesign) return auc[middle];
      // Of two designs of one size, the earlier has the first electrode in which they differ.
      const differing = bits[middle * bytesPerDesign + byte] ^ rest[byte];
      if (rest[byte] & differing & -differing) high = middle - 1;
      else low = middle + 1;
    }
    return NaN;
  }

  function aucWithout(row: number, lost: number): number {
    for (let byte = 0; byte < bytesPerDesign; byte++) rest[byte] = bits[row * bytesPerDesign + byte];
    drop(lost);
    let size = sizes[row] - 1;
    const exact = montage.kind === 'symmetric' ? aucOfRest(size) : NaN;
    // A pair model makes much of an electrode without its mirror image, so the rest without both is no guide.
    if (!Number.isNaN(exact) || isPaired(montage)) return exact;
    for (const other of pairable[lost]) {
      if (!has(other) || pairable[other].some(has)) continue;
      drop(other);
      size--;
    }
    return aucOfRest(size);
  }

  return (row) => {
    const worst = { auc: Infinity, electrode: -1 };
    for (const electrode of designAt(designs, row)) {
      const left = aucWithout(row, electrode);
      if (Number.isNaN(left)) return { auc: NaN, electrode: -1 };
      if (left < worst.auc) [worst.auc, worst.electrode] = [left, electrode];
    }
    return worst;
  };
}
