import { bisectRight, mean, range } from 'd3-array';
import { type DesignTable, rowHas } from '../../scalp/design-table.ts';
import type { Montage } from '../../scalp/montages.ts';
import { sizeColumn } from '../../tradeoff/measures.ts';
import type { Palette } from '../common/palette.ts';
import type { ElectrodeNote } from '../head/HeadMap.tsx';

/** Each electrode's mean AUC over the smallest designs, of those that have it and a score. */
export function heatNotes(
  montage: Montage,
  designs: DesignTable,
  auc: Float32Array,
  palette: Palette,
): ElectrodeNote[] {
  const sizes = sizeColumn(designs);
  const smallest = range(bisectRight(sizes, sizes[0]));
  return montage.electrodes.map((_, electrode) => {
    const heat = mean(smallest, (row) => (rowHas(designs, row, electrode) ? auc[row] : NaN));
    if (heat === undefined) return {};
    return {
      figure: heat.toFixed(2),
      description: `mean AUC ${heat.toFixed(2)}`,
      // Guessing has no colour, and an AUC of 0.9 has all of it.
      fill: palette.diverging(0.5 + Math.max(0, heat - 0.5) / 0.8),
    };
  });
}
