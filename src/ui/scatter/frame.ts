import { extent } from 'd3-array';
import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { zoomIdentity, type ZoomTransform } from 'd3-zoom';
import memoizeOne from 'memoize-one';
import { FEATURED_DEVICES } from '../../scalp/devices.ts';
import { NO_CHANNEL_AUC } from '../../tradeoff/loose.ts';
import {
  channelCountOf,
  columnOf,
  isAuc,
  type Measure,
  measureElectrodes,
  type ScoredSpace,
} from '../../tradeoff/measures.ts';
import type { PowerModel } from '../../tradeoff/power.ts';
import type { Size } from '../common/use-size.ts';
import type { Trade } from '../state/trade.ts';
import { type Axis, layOutAxis } from './axis.ts';

export const MARGIN = { top: 8, right: 8, bottom: 40, left: 54 };

export interface Dimension {
  measure: Measure;
  axis: Axis;
  /** From a place on the axis to a pixel of the plot area. */
  scale: ScaleLinear<number, number>;
  /** Each design's pixel. */
  pixels: Float32Array;
}

/** Where everything falls in the plot area. No weight changes it. */
export interface Frame extends Size {
  x: Dimension;
  y: Dimension;
  powerMw: Float64Array;
  /** For the legend. It leaves out rows that were added for a device. */
  powerRange: [number, number];
  /** A dot's area is proportional to its power. */
  radiusOf(powerMw: number): number;
}

const axisFor = (salt: number): ((space: ScoredSpace, measure: Measure, power: PowerModel, spread: boolean) => Axis) =>
  memoizeOne((space: ScoredSpace, measure: Measure, power: PowerModel, spread: boolean) => {
    const devices = isAuc(measure)
      ? []
      : FEATURED_DEVICES.map(({ electrodes }) =>
          measureElectrodes(electrodes, measure, power, channelCountOf(space.montage, electrodes)),
        );
    // No design need have a known AUC with an electrode lost, and the axis must still have a range.
    const extra = measure === 'loose' ? [NO_CHANNEL_AUC] : devices;
    return layOutAxis(columnOf(space, measure, power), spread && !isAuc(measure) ? space.sizes : null, extra, salt);
  });
const [xAxisOf, yAxisOf] = [axisFor(1), axisFor(7919)];

function dimension(measure: Measure, axis: Axis, scale: ScaleLinear<number, number>): Dimension {
  const [offset, slope] = [scale(0), scale(1) - scale(0)];
  const pixels = new Float32Array(axis.places.length);
  for (let row = 0; row < pixels.length; row++) pixels[row] = offset + slope * axis.places[row];
  return { measure, axis, scale, pixels };
}

const powerRangeOf = memoizeOne(
  (powerMw: Float64Array, added: Uint8Array) => extent(powerMw.filter((_, row) => !added[row])) as [number, number],
);

export type FrameChoices = Pick<Trade['choices'], 'x' | 'y' | 'power' | 'spread'>;

export function frameOf(
  space: ScoredSpace,
  { x, y, power, spread }: FrameChoices,
  outer: Size,
  zoom: ZoomTransform = zoomIdentity,
): Frame {
  const width = Math.max(1, outer.width - MARGIN.left - MARGIN.right);
  const height = Math.max(1, outer.height - MARGIN.top - MARGIN.bottom);
  const powerMw = space.powerMw(power);
  // Dots grow where there are fewer of them to a pixel.
  const largestRadius = Math.min(
    7,
    Math.max(1.6, 1.5 * Math.sqrt(zoom.k) * ((width * height) / powerMw.length) ** 0.25),
  );
  const [leastPower, mostPower] = powerRangeOf(powerMw, space.added);
  return {
    width,
    height,
    x: dimension(x, xAxisOf(space, x, power, spread), zoom.rescaleX(scaleLinear([0, 1], [0, width]))),
    y: dimension(y, yAxisOf(space, y, power, spread), zoom.rescaleY(scaleLinear([0, 1], [height, 0]))),
    powerMw,
    powerRange: [leastPower, mostPower],
    radiusOf: (value) => Math.min(8, largestRadius * (mostPower > 0 ? Math.sqrt(value / mostPower) : 1)),
  };
}

export function isInside({ width, height }: Size, x: number, y: number): boolean {
  return x >= 0 && x < width && y >= 0 && y < height;
}
