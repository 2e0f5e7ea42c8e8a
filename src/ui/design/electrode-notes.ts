import memoizeOne from 'memoize-one';
import { findDesign } from '../../scalp/design-table.ts';
import { type Design, fullDesign } from '../../scalp/designs.ts';
import { NEGLIGIBLE_AUC } from '../../study/query/devices.ts';
import { electrodeWorth } from '../../tradeoff/distribution.ts';
import type { ScoredSpace } from '../../tradeoff/measures.ts';
import { coreOf, type Move, toggleOutcome } from '../../tradeoff/moves.ts';
import { formatChange } from '../common/format.ts';
import type { Palette } from '../common/palette.ts';
import type { ElectrodeNote } from '../head/HeadMap.tsx';
import type { Namer } from '../state/preferences.ts';

/** Drops the zero before the point, so that the figure fits in an electrode. */
const short = (figure: string): string => figure.replace('0.', '.');

const worthOf = memoizeOne(electrodeWorth);

/** Differences too small to count stay pale. */
function largestSize(values: readonly number[]): number {
  return Math.max(NEGLIGIBLE_AUC, ...values.filter(Number.isFinite).map(Math.abs));
}

export function worthNotes(space: ScoredSpace, palette: Palette): ElectrodeNote[] {
  const worth = worthOf(space);
  const scale = largestSize(worth);
  return worth.map((value) =>
    Number.isNaN(value)
      ? { figure: '–', description: 'no designs to compare' }
      : {
          figure: short(formatChange(value)),
          description: `average worth ${formatChange(value)} AUC`,
          fill: palette.diverging(0.5 + value / scale / 2),
        },
  );
}

/** The row of a design's feasible part, or -1, and where pressing each electrode leads. */
export interface Presses {
  from: number;
  moves: (Move | null)[];
}

export function pressesOn(space: ScoredSpace, design: Design): Presses {
  const { montage, designs } = space;
  return {
    from: findDesign(designs, coreOf(montage, design)),
    moves: fullDesign(montage).map((electrode) => toggleOutcome(space, design, electrode)),
  };
}

/**
 * What pressing each electrode would do to the AUC. Where there is no AUC to start from, the one that it leads to.
 * `clear` has the rows whose change is beyond chance. With a palette, the electrodes outside the design are tinted too.
 */
export function effectNotes(
  { montage, auc }: ScoredSpace,
  design: Design,
  { from, moves }: Presses,
  clear: readonly number[] | undefined,
  name: Namer,
  palette: Palette | null,
): ElectrodeNote[] {
  const before = auc[from] as number | undefined;
  const gains = moves.map((move, electrode) =>
    move && !design.includes(electrode) ? auc[move.row] - (before ?? 0.5) : NaN,
  );
  const scale = largestSize(gains);
  return moves.map((move, electrode) => {
    const verb = design.includes(electrode) ? 'removing' : 'adding';
    if (!move) return { figure: '–', description: `${verb} it leads to no scored design` };
    const others = [...move.added, ...move.removed].filter((other) => other !== electrode);
    const company =
      others.length > 0 ? ` with ${others.map((other) => name(montage.electrodes[other])).join(' and ')}` : '';
    const figure = before === undefined ? auc[move.row].toFixed(2) : formatChange(auc[move.row] - before);
    const isClear = clear?.includes(move.row);
    const doubt = before !== undefined && isClear === false ? ', which could be chance' : '';
    return {
      figure: short(figure),
      description: `${verb} it${company} ${before === undefined ? 'gives an AUC of' : 'changes the AUC by'} ${figure}${doubt}`,
      marks: [...(others.length > 0 ? (['indirect'] as const) : []), ...(isClear ? (['clear'] as const) : [])],
      fill: Number.isNaN(gains[electrode]) ? undefined : palette?.diverging(0.5 + gains[electrode] / scale / 2),
    };
  });
}
