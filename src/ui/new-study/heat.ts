import { bisectRight, max, mean, range } from 'd3-array';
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
  const heats = montage.electrodes.map((_, electrode) =>
    mean(smallest, (row) => (rowHas(designs, row, electrode) ? auc[row] : NaN)),
  );
  // Guessing has no colour. The best electrode has all of it, unless it is too near to guessing itself.
  const fullLead = Math.max(0.2, (max(heats, (heat) => heat) ?? 0) - 0.5);
  return heats.map((heat) => {
    if (heat === undefined) return {};
    return {
      figure: heat.toFixed(2),
      description: `mean AUC ${heat.toFixed(2)}`,
      fill: palette.diverging(0.5 + Math.max(0, heat - 0.5) / fullLead / 2),
    };
  });
}
