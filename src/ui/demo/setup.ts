// What the page and the demo's worker both know of the demo.

import { maxIndex, min } from 'd3-array';
import { designAt, packDesigns } from '../../scalp/design-table.ts';
import { channelNamesOf } from '../../scalp/designs.ts';
import { distanceCm, electrodeNamed } from '../../scalp/electrodes.ts';
import { montageNamed } from '../../scalp/montages.ts';
import { designsOfSize } from '../../scalp/spaces.ts';
import { sizeColumn } from '../../tradeoff/measures.ts';
import type { Namer } from '../state/preferences.ts';

export const DEMO_MONTAGE = montageNamed('double-banana-20');
export const DEMO_SIZES = [2, 3, 4];

/** In the order of the study's table. */
export const DEMO_DESIGNS = packDesigns(
  DEMO_MONTAGE.electrodes.length,
  DEMO_SIZES.flatMap((size) => [...designsOfSize(DEMO_MONTAGE, size)]),
);

/** Few people at a low rate keep the run to a few seconds. Larger seizures would be as plain one pair away. */
export const DEMO_COHORT = { subjects: 4, seizuresPerSubject: 3, rateHz: 128 };

export interface DemoProgress {
  /** Of the whole run, from 0 to 1. */
  share: number;
  /** Each design's, under the latest models and on the people whom each has not seen. */
  auc?: Float32Array;
}

/** The pair of electrodes with the highest AUC, and how far its nearer end is from the focus. */
export function foundPair(auc: Float32Array, focus: string): { row: number; electrodes: string[]; missCm: number } {
  const sizes = sizeColumn(DEMO_DESIGNS);
  const row = maxIndex(auc, (own, row) => (sizes[row] === 2 ? own : NaN));
  const [channel] = channelNamesOf(DEMO_MONTAGE, designAt(DEMO_DESIGNS, row));
  const electrodes = channel.split('-');
  return { row, electrodes, missCm: min(electrodes, (own) => distanceCm(electrodeNamed(own), electrodeNamed(focus)))! };
}

export function describeFound(auc: Float32Array, focus: string, name: Namer = String): string {
  const { electrodes, missCm } = foundPair(auc, focus);
  const pair = electrodes.map(name).join('-');
  return missCm === 0
    ? `You planted ${name(focus)}; the studio found ${pair}.`
    : `You planted ${name(focus)}; the studio chose ${pair}, and missed by ${missCm.toFixed(0)} cm.`;
}
