import memoizeOne from 'memoize-one';
import { designAt, type DesignTable, rowHas } from '../scalp/design-table.ts';
import { channelsOf, isolatedIn, toDesign } from '../scalp/designs.ts';
import { isPaired, type Montage } from '../scalp/montages.ts';
import { type ComfortMeasure, comfortMeter } from './comfort.ts';
import { lossMeter, type WorstLoss } from './loose.ts';
import { type PowerModel, powerMw } from './power.ts';

export const MEASURES = ['auc', 'size', 'power', 'diameter', 'wire', 'hair', 'loose'] as const;

/** Something that designs have a number for. `loose`, the worst AUC with one electrode lost, is NaN where unknown. */
export type Measure = (typeof MEASURES)[number];

/** Whether it takes recordings to know the measure. */
export const isAuc = (measure: Measure): measure is 'auc' | 'loose' => measure === 'auc' || measure === 'loose';

/** A space of scored designs. Each column is made when it is first asked for. */
export interface ScoredSpace {
  montage: Montage;
  designs: DesignTable;
  auc: Float32Array;
  sizes: Uint16Array;
  /** 1 for a row that is there for a device's sake. It is no fair draw, so it stays out of every distribution. */
  added: Uint8Array;
  powerMw(model: PowerModel): Float64Array;
  comfort(measure: ComfortMeasure): Float64Array;
  worstLoss(row: number): WorstLoss;
  looseAuc(): Float32Array;
}

export function scoredSpace(
  montage: Montage,
  designs: DesignTable,
  auc: Float32Array,
  addedRows: readonly number[] = [],
): ScoredSpace {
  const added = new Uint8Array(designs.count);
  for (const row of addedRows) added[row] = 1;
  const sizes = sizeColumn(designs);
  const comforts: Partial<Record<ComfortMeasure, Float64Array>> = {};
  const worstLoss = lossMeter(montage, designs, auc, sizes);
  return {
    montage,
    designs,
    auc,
    sizes,
    added,
    powerMw: memoizeOne((model: PowerModel) => powerColumn(montage, designs, sizes, model)),
    comfort: (measure) => (comforts[measure] ??= comfortColumn(montage, designs, measure)),
    worstLoss,
    looseAuc: memoizeOne(() => auc.map((_, row) => worstLoss(row).auc)),
  };
}

export function columnOf(space: ScoredSpace, measure: Measure, power: PowerModel): ArrayLike<number> {
  if (measure === 'auc') return space.auc;
  if (measure === 'loose') return space.looseAuc();
  if (measure === 'size') return space.sizes;
  return measure === 'power' ? space.powerMw(power) : space.comfort(measure);
}

/** The montage's channels among the electrodes, and one for each that is in none of them and must pair with another. */
export function channelCountOf(montage: Montage, electrodes: readonly string[]): number {
  if (montage.kind === 'symmetric') return electrodes.length - +isPaired(montage);
  const design = toDesign(electrodes.map((name) => montage.electrodes.indexOf(name)).filter((index) => index >= 0));
  const unpaired = electrodes.length - design.length + isolatedIn(montage, design).length;
  return channelsOf(montage, design).length + Math.min(unpaired, electrodes.length - 1);
}

export function sizeColumn({ count, bytesPerDesign, bits }: DesignTable): Uint16Array {
  const sizes = new Uint16Array(count);
  for (let row = 0, at = 0; row < count; row++) {
    for (let byte = 0; byte < bytesPerDesign; byte++) for (let rest = bits[at++]; rest; rest &= rest - 1) sizes[row]++;
  }
  return sizes;
}

function powerColumn(montage: Montage, designs: DesignTable, sizes: Uint16Array, model: PowerModel): Float64Array {
  const isSymmetric = montage.kind === 'symmetric';
  const channelCounts = sizes.map((size) => (isSymmetric ? size - +isPaired(montage) : 0));
  // Counting channels is the slow part, and the charge by electrode does without it.
  for (const { electrodes } of model.per === 'channel' && !isSymmetric ? montage.channels : []) {
    const [first, second] = electrodes;
    for (let row = 0; row < designs.count; row++)
      if (rowHas(designs, row, first) && rowHas(designs, row, second)) channelCounts[row]++;
  }
  const column = new Float64Array(designs.count);
  for (let row = 0; row < column.length; row++) column[row] = powerMw(sizes[row], channelCounts[row], model, montage);
  return column;
}

export function comfortColumn(montage: Montage, designs: DesignTable, measure: ComfortMeasure): Float64Array {
  const meter = comfortMeter(montage.electrodes, measure, montage);
  return new Float64Array(designs.count).map((_, row) => meter(designAt(designs, row)));
}
