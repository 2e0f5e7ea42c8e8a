import { memo, type ReactElement } from 'react';
import { Axes, linePath, type Point, type Tick, ticksOn } from '../common/Chart.tsx';
import { axisTitle } from '../common/format.ts';
import type { Palette } from '../common/palette.ts';
import { type Dimension, type Frame, isCount, MARGIN } from './frame.ts';

export const BAND_OPACITY = 0.085;

function ticksOf({ measure, scale }: Dimension, length: number, gap: number, margin: number): Tick[] {
  const visible = scale
    .copy()
    .domain([0, length].map(scale.invert))
    .range([margin, margin + length]);
  const count = Math.max(4, length / gap);
  return isCount(measure)
    ? ticksOn(visible, visible.ticks(count).filter(Number.isInteger), String)
    : ticksOn(visible, count);
}

interface Props {
  frame: Frame;
  aucTitle: string;
  palette: Palette;
  band?: Point[];
}

/** All that lies under the dots: grid, ticks, titles and the band of ties. */
export const Backdrop = memo(function Backdrop({ frame, aucTitle, palette, band = [] }: Props): ReactElement {
  const { x, y, width, height } = frame;
  const { left, top } = MARGIN;
  return (
    <>
      <Axes
        area={{ left, top, right: left + width, bottom: top + height }}
        x={ticksOf(x, width, 130, left)}
        y={ticksOf(y, height, 110, top)}
        xTitle={axisTitle(aucTitle, x.measure)}
        yTitle={axisTitle(aucTitle, y.measure)}
        gap={7}
        palette={palette}
      />
      {band.length > 0 && (
        <svg x={left} y={top} {...{ width, height }}>
          <path d={linePath(band)} fill={palette.accent} fillOpacity={BAND_OPACITY} data-band />
        </svg>
      )}
    </>
  );
});
