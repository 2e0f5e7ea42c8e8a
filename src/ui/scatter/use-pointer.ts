import { type ComponentProps, type MouseEvent, useRef, useState } from 'react';
import { FEATURED_DEVICES } from '../../scalp/devices.ts';
import { rowOf } from '../../study/query/scores.ts';
import { asShown, type Constraints, withRange } from '../../tradeoff/constraints.ts';
import { choose } from '../state/history.ts';
import { adoptRow, hover, type Trade } from '../state/trade.ts';
import { type Dots, rowAt } from './dots.ts';
import type { Dimension, Frame } from './frame.ts';

type Point = [x: number, y: number];
export type Brush = [from: Point, to: Point];

const MARK_REACH = 7;
const DOT_REACH = 14;

function pointOf({ clientX, clientY, currentTarget }: MouseEvent): Point {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  return [Math.min(width, Math.max(0, clientX - left)), Math.min(height, Math.max(0, clientY - top))];
}

/** A brush becomes limits on its two measures, so the list, the front and the link all follow it. */
function brushed(constraints: Constraints, frame: Frame, [from, to]: Brush): Constraints {
  const limit = (rest: Constraints, { measure, axis, scale }: Dimension, side: number): Constraints => {
    const [least, most] = [from[side], to[side]]
      .map((pixel) => axis.valueAt(scale.invert(pixel)))
      .sort((a, b) => a - b);
    const isCount = measure === 'size' || measure === 'hair';
    const ends = isCount ? [Math.ceil(least - 1e-9), Math.floor(most + 1e-9)] : [least, most];
    return withRange(rest, measure, [asShown(measure, Math.max(0, ends[0])), asShown(measure, Math.max(0, ends[1]))]);
  };
  return [frame.x, frame.y].reduce(limit, constraints);
}

/** Hovering, clicking and brushing in the plot area. */
export function usePointer(
  trade: Trade,
  frame: Frame,
  dots: Dots,
  brushing: boolean,
): [ComponentProps<'div'>, Brush | null] {
  const [brush, setBrush] = useState<Brush | null>(null);
  const justBrushed = useRef(false);
  const { study } = trade;

  const rowUnder = (event: MouseEvent): number => {
    const [x, y] = pointOf(event);
    const distance = (row: number): number => Math.hypot(frame.x.pixels[row] - x, frame.y.pixels[row] - y);
    const marked = [...FEATURED_DEVICES.map((device) => rowOf(study, device.electrodes)), ...trade.front];
    const [mark] = marked.filter((row) => distance(row) <= MARK_REACH).sort((a, b) => distance(a) - distance(b));
    return mark ?? rowAt(frame, dots, x, y, DOT_REACH);
  };

  const handlers: ComponentProps<'div'> = {
    onPointerDown(event) {
      justBrushed.current = false;
      if (!(brushing || event.shiftKey) || event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setBrush([pointOf(event), pointOf(event)]);
      hover(-1);
    },
    onPointerMove(event) {
      if (brush) setBrush([brush[0], pointOf(event)]);
      else hover(event.buttons === 0 ? rowUnder(event) : -1);
    },
    onPointerUp() {
      setBrush(null);
      if (!brush || [0, 1].some((side) => Math.abs(brush[0][side] - brush[1][side]) < 5)) return;
      justBrushed.current = true;
      choose({ constraints: brushed(trade.choices.constraints, frame, brush) });
    },
    onPointerCancel: () => setBrush(null),
    onPointerLeave: () => hover(-1),
    onClick(event) {
      const row = justBrushed.current ? -1 : rowUnder(event);
      if (row >= 0) adoptRow(study, row);
    },
  };
  return [handlers, brush];
}
