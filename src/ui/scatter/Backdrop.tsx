import { memo, type ReactElement } from 'react';
import { DECIMALS } from '../../tradeoff/constraints.ts';
import { isAuc } from '../../tradeoff/measures.ts';
import { Axes, type Tick } from '../common/Chart.tsx';
import { axisTitle } from '../common/format.ts';
import type { Palette } from '../common/palette.ts';
import { ticksOf } from './axis.ts';
import { type Dimension, type Frame, MARGIN } from './frame.ts';

function labelledTicks({ axis, scale, measure }: Dimension, length: number, gap: number, margin: number): Tick[] {
  const [first, last] = [scale.invert(0), scale.invert(length)].sort((a, b) => a - b);
  const ticks = ticksOf(axis, scale, [first, last], gap, DECIMALS[measure] === 0);
  // The fewest decimals that tell all the ticks apart, and that keep a round AUC exact.
  let decimals = isAuc(measure) ? 2 : DECIMALS[measure];
  const isExact = ({ value }: { value: number }): boolean =>
    !isAuc(measure) || Math.abs(Number(value.toFixed(decimals)) - value) < 1e-9;
  while (
    decimals < 6 &&
    (new Set(ticks.map(({ value }) => value.toFixed(decimals))).size < ticks.length || !ticks.every(isExact))
  )
    decimals++;
  return ticks.map(({ pixel, value }) => ({ pixel: margin + pixel, label: value.toFixed(decimals) }));
}

/** A band's visible pixels, as a start and a length. */
function bandSpans({ axis, scale }: Dimension, length: number): [number, number][] {
  return axis.bands
    .map(({ start, end }) =>
      [scale(start), scale(end)].map((pixel) => Math.min(length, Math.max(0, pixel))).sort((a, b) => a - b),
    )
    .filter(([from, to]) => to - from > 1.5)
    .map(([from, to]) => [from + 0.5, to - from - 1]);
}

/** All that lies under the dots: bands, grid, ticks and titles. */
export const Backdrop = memo(function Backdrop({
  frame,
  aucTitle,
  palette,
}: {
  frame: Frame;
  aucTitle: string;
  palette: Palette;
}): ReactElement {
  const { x, y, width, height } = frame;
  const { left, top } = MARGIN;
  const title = ({ measure, axis }: Dimension): string =>
    `${axisTitle(aucTitle, measure)}${axis.bands.length > 0 ? ' · each band is one value' : ''}`;
  return (
    <>
      <g transform={`translate(${left} ${top})`}>
        {bandSpans(x, width).map(([start, length]) => (
          <g key={start}>
            <rect x={start} width={length} height={height} fill={palette.band} />
            <rect x={start} y={height} width={length} height={3} fill={palette.line} />
          </g>
        ))}
        {bandSpans(y, height).map(([start, length]) => (
          <g key={start}>
            <rect y={start} height={length} width={width} fill={palette.band} />
            <rect y={start} x={-3} height={length} width={3} fill={palette.line} />
          </g>
        ))}
      </g>
      <Axes
        area={{ left, top, right: left + width, bottom: top + height }}
        x={labelledTicks(x, width, 36, left)}
        y={labelledTicks(y, height, 26, top)}
        xTitle={title(x)}
        yTitle={title(y)}
        grid={y.axis.bands.length > 0 ? 'none' : 'y'}
        gap={7}
        palette={palette}
      />
    </>
  );
});
