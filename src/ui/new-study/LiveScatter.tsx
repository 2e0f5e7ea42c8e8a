import { extent } from 'd3-array';
import { type ReactElement, useMemo } from 'react';
import { comfortScale, costColumn } from '../../tradeoff/cost.ts';
import { scoredSpace } from '../../tradeoff/measures.ts';
import { usePalette } from '../common/palette.ts';
import type { Size } from '../common/use-size.ts';
import { Axes } from '../scatter/Axes.tsx';
import { DotCanvas } from '../scatter/DotCanvas.tsx';
import { allowedDots } from '../scatter/dots.ts';
import { frameOf } from '../scatter/frame.ts';
import { DEFAULT_CHOICES } from '../state/choices.ts';
import type { LiveRun } from './live-run.ts';

interface Props {
  preview: NonNullable<LiveRun['preview']>;
  aucTitle: string;
  size: Size;
}

/** The designs scored so far. One without a score has no place, so it is not drawn. */
export function LiveScatter({ preview: { montage, designs, auc }, aucTitle, size }: Props): ReactElement | null {
  const palette = usePalette();
  const unscored = useMemo(() => scoredSpace(montage, designs, new Float32Array()), [montage, designs]);
  const allowed = Uint32Array.from(auc.keys()).filter((row) => !Number.isNaN(auc[row]));
  if (allowed.length === 0 || size.width === 0) return null;
  const { power, weights } = DEFAULT_CHOICES;
  const frame = frameOf({ ...unscored, auc }, DEFAULT_CHOICES, size);
  const costs = costColumn(
    {
      auc,
      powerMw: unscored.powerMw(power),
      comfort: unscored.comfort('diameter'),
      comfortScale: comfortScale(montage, 'diameter'),
    },
    weights,
  );
  const dots = allowedDots(frame, { allowed, costs, costRange: extent(costs) as [number, number] });
  return (
    <>
      <svg
        {...size}
        role="img"
        aria-label={`${aucTitle} against diameter for the ${allowed.length} designs scored so far`}
      >
        <Axes {...{ frame, palette, aucTitle }} />
      </svg>
      <DotCanvas {...{ frame, dots, allowed, palette }} />
    </>
  );
}
