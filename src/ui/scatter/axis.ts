import { scaleLinear } from 'd3-scale';

/** A stretch of the axis that stands for one value. */
export interface Band {
  value: number;
  start: number;
  end: number;
  count: number;
}

/** Places along an axis run from 0 to 1. The order of values is always kept. */
export interface Axis {
  /** Each design's place. */
  places: Float32Array;
  bands: Band[];
  placeOf(value: number): number;
  valueAt(place: number): number;
}

const PADDING = 0.025;
/** The most of the axis that bands may take. */
const BANDS_SHARE = 0.62;
const MOST_BANDS = 24;
const LEAST_IN_BAND = 12;

/** A fixed, even scatter of rows over 0 to 1. */
function dither(row: number, salt: number): number {
  const mixed = Math.imul(row + salt, 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 0) / 2 ** 32;
}

/** The values that the most designs share. A band's width goes with the square root of its count. */
function crowdedValues(values: ArrayLike<number>): { value: number; count: number; width: number }[] {
  const counts = new Map<number, number>();
  for (let row = 0; row < values.length; row++) counts.set(values[row], (counts.get(values[row]) ?? 0) + 1);
  const crowded = [...counts]
    .filter(([, count]) => count >= LEAST_IN_BAND)
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_BANDS);
  const share = (BANDS_SHARE * crowded.reduce((sum, [, count]) => sum + count, 0)) / values.length;
  const roots = crowded.reduce((sum, [, count]) => sum + Math.sqrt(count), 0);
  return crowded
    .map(([value, count]) => ({ value, count, width: (share * Math.sqrt(count)) / roots }))
    .sort((a, b) => a.value - b.value);
}

/**
 * A linear axis, opened up at the values that many designs share. Jitter would move a design to a value that it does
 * not have; a band moves it only within a stretch that is labelled with its own. `sizes` orders a band's designs, and
 * without it there are no bands. `extra` holds values that must be in range too.
 */
export function layOutAxis(
  values: ArrayLike<number>,
  sizes: Uint16Array | null,
  extra: readonly number[],
  salt: number,
): Axis {
  let [least, most] = [Math.min(...extra), Math.max(...extra)];
  for (let row = 0; row < values.length; row++) {
    if (values[row] < least) least = values[row];
    if (values[row] > most) most = values[row];
  }
  const margin = (most - least) * 2 * PADDING || Math.abs(most) * 0.05 || 1;
  const [from, to] = [least - margin, most + margin];
  const crowded = sizes ? crowdedValues(values) : [];
  const slope = (1 - crowded.reduce((sum, { width }) => sum + width, 0)) / (to - from);
  let opened = 0;
  const bands = crowded.map(({ value, count, width }) => {
    const start = (value - from) * slope + opened;
    opened += width;
    return { value, count, start, end: start + width };
  });
  const scale = scaleLinear(
    [from, ...bands.flatMap(({ value }) => [value, value]), to],
    [0, ...bands.flatMap(({ start, end }) => [start, end]), 1],
  );
  const bandOf = new Map(bands.map((band) => [band.value, { ...band, placed: 0, inRun: 0 }]));

  const places = new Float32Array(values.length);
  // Rows come in runs of one size, and each run takes the next part of every band.
  for (let start = 0, end = 0; start < values.length; start = end) {
    for (; end < values.length && sizes?.[end] === sizes?.[start]; end++) {
      const band = bandOf.get(values[end]);
      if (band) band.inRun++;
    }
    for (let row = start; row < end; row++) {
      const band = bandOf.get(values[row]);
      const share = band ? 0.06 + (0.88 * (band.placed + band.inRun * dither(row, salt))) / band.count : 0;
      places[row] = band ? band.start + (band.end - band.start) * share : scale(values[row]);
    }
    for (const band of bandOf.values()) [band.placed, band.inRun] = [band.placed + band.inRun, 0];
  }
  return {
    places,
    bands,
    placeOf: (value) => (bandOf.has(value) ? (bandOf.get(value)!.start + bandOf.get(value)!.end) / 2 : scale(value)),
    valueAt: scale.invert,
  };
}

interface Tick {
  value: number;
  pixel: number;
}

/** Labels for the visible part of an axis: its bands first, and round numbers wherever there is still room. */
export function ticksOf(
  axis: Axis,
  toPixel: (place: number) => number,
  visible: [number, number],
  gap: number,
  wholeOnly: boolean,
): Tick[] {
  const [first, last] = visible;
  const bands = axis.bands.filter(({ start, end }) => end > first && start < last).sort((a, b) => b.count - a.count);
  const room = Math.abs(toPixel(last) - toPixel(first)) / gap;
  const round = scaleLinear()
    .domain(visible.map(axis.valueAt))
    .ticks(Math.max(2, room / 1.9));
  const candidates = [
    ...bands.map(({ value, start, end }) => ({ value, place: (Math.max(start, first) + Math.min(end, last)) / 2 })),
    ...round
      .filter((value) => !wholeOnly || Number.isInteger(value))
      .map((value) => ({ value, place: axis.placeOf(value) })),
  ];
  const ticks: Tick[] = [];
  for (const { value, place } of candidates) {
    const pixel = toPixel(place);
    const clear = ticks.every((tick) => Math.abs(tick.pixel - pixel) >= gap && tick.value !== value);
    if (clear && place >= first && place <= last) ticks.push({ value, pixel });
  }
  return ticks;
}
