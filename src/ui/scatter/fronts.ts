// The lines of the plot: the front of each electrode count, the band of ties, and the line of equal trade-off.

import { bisector, pairs, range } from 'd3-array';
import { powerMw } from '../../tradeoff/power.ts';
import { isAuc } from '../../tradeoff/measures.ts';
import type { Point } from '../common/Chart.tsx';
import { plural } from '../common/format.ts';
import type { Trade } from '../state/trade.ts';
import { type Dimension, extentOf, type Frame } from './frame.ts';

/** More lines than these, and that of the chosen count, could not be told apart. */
const STANDING_LINES = 3;

export interface Front {
  /** Null for a line across all counts. */
  size: number | null;
  label: string;
  /** The designs at its corners. */
  rows: number[];
  points: Point[];
}

interface Sides {
  score: Dimension;
  price: Dimension;
  place(price: number, score: number): Point;
}

/** Either axis can be the AUC. Null unless exactly one is, as only then is there something to trade. */
function sidesOf({ x, y }: Frame): Sides | null {
  if (isAuc(x.measure) === isAuc(y.measure)) return null;
  return isAuc(y.measure)
    ? { score: y, price: x, place: (price, score) => [x.scale(price), y.scale(score)] }
    : { score: x, price: y, place: (price, score) => [x.scale(score), y.scale(price)] };
}

/** On these axes the designs of one count stand in one column, so a single line serves all counts. */
const followsCount = ({ measure }: Dimension): boolean => measure === 'size' || measure === 'power';

/** Rows are in the order of their size, so those of one size are a stretch of any rising list. */
export function rowsOfSize(sizes: Uint16Array, rows: Uint32Array, size: number): Uint32Array {
  const { left, right } = bisector((row: number) => sizes[row]);
  return rows.subarray(left(rows, size), right(rows, size));
}

/** The highest-scoring row at each price, cheapest first. */
function bestByPrice({ score, price }: Sides, rows: Uint32Array): number[] {
  const best = new Map<number, number>();
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const rival = best.get(price.values[row]);
    if (score.values[row] > (rival === undefined ? -Infinity : score.values[rival])) best.set(price.values[row], row);
  }
  return [...best.values()].sort((a, b) => price.values[a] - price.values[b]);
}

/** Steps through the best score within each price, as far as the dearest design. */
function stepsOf(sides: Sides, rows: Uint32Array): { corners: number[]; steps: Point[] } {
  const [scores, prices, best] = [sides.score.values, sides.price.values, bestByPrice(sides, rows)];
  const corners: number[] = [];
  for (const row of best) if (corners.length === 0 || scores[row] > scores[corners.at(-1)!]) corners.push(row);
  const steps = pairs([...corners, best.at(-1)!]).flatMap(([row, next]): Point[] => [
    [prices[row], scores[row]],
    [prices[next], scores[row]],
  ]);
  return { corners, steps };
}

/** The front among the rows of one electrode count, if these axes have one. */
export function frontOfSize(frame: Frame, rows: Uint32Array, size: number): Front[] {
  const sides = sidesOf(frame);
  if (!sides || followsCount(sides.price)) return [];
  const { corners, steps } = stepsOf(sides, rows);
  const points = steps.map((step) => sides.place(...step));
  return corners.length > 0 ? [{ size, label: plural(size, 'electrode'), rows: corners, points }] : [];
}

/** The lines that show whatever is chosen: from the fewest electrodes up, each with at least twice those of the last. */
export function standingFronts(frame: Frame, sizes: Uint16Array, allowed: Uint32Array): Front[] {
  const sides = sidesOf(frame);
  if (!sides || allowed.length === 0) return [];
  if (followsCount(sides.price)) {
    const rows = bestByPrice(sides, allowed);
    const points = rows.map((row) => sides.place(sides.price.values[row], sides.score.values[row]));
    return rows.length > 0 ? [{ size: null, label: 'Best', rows, points }] : [];
  }
  const drawn = [sizes[allowed[0]]];
  for (let i = 0; i < allowed.length && drawn.length < STANDING_LINES; i++)
    if (sizes[allowed[i]] >= 2 * drawn.at(-1)!) drawn.push(sizes[allowed[i]]);
  return drawn.flatMap((size) => frontOfSize(frame, rowsOfSize(sizes, allowed, size), size));
}

/**
 * The outline of the ties of one count, from their front down to the lowest of them. The test is paired, so no one AUC
 * divides ties from the rest: all that lies under the band is clearly worse, and within it the ties have coloured dots.
 */
export function bandOf(frame: Frame, tied: Uint32Array): Point[] {
  const sides = sidesOf(frame);
  if (sides?.score.measure !== 'auc' || tied.length === 0) return [];
  const [[floor, top], [least, most]] = [extentOf(sides.score.values, tied), extentOf(sides.price.values, tied)];
  const steps: Point[] = followsCount(sides.price)
    ? [
        [least - 0.4, top],
        [most + 0.4, top],
      ]
    : stepsOf(sides, tied).steps;
  const outline: Point[] = [[steps[0][0], floor], ...steps, [steps.at(-1)![0], floor]];
  return outline.map((corner) => sides.place(...corner));
}

/** Where a design that differs from the top pick only on the two axes would be as good under the weights. */
export function tradeOffLine(frame: Frame, { study, choices, objectives, topPick }: Trade): Point[] {
  const sides = sidesOf(frame);
  const [detection, power, ease] = choices.weights;
  if (sides?.score.measure !== 'auc' || topPick < 0 || detection === 0) return [];
  const { price, score, place } = sides;

  const aucAt = (rise: number): number => score.values[topPick] + rise / detection;
  const own = price.values[topPick];
  const [least, most] = price.scale.domain();
  if (price.measure === 'size' && choices.power.per === 'electrode') {
    const drawMw = (size: number): number => powerMw(size, size, choices.power, study.montage);
    return range(Math.max(1, Math.floor(least)), most + 1).map((size) =>
      place(size, aucAt(power * (drawMw(size) - drawMw(own)))),
    );
  }
  if (price.measure !== 'power' && price.measure !== choices.comfort) return [];
  const slope = price.measure === 'power' ? power : ease / objectives.comfortScale;
  return [least, most].map((value) => place(value, aucAt(slope * (value - own))));
}
