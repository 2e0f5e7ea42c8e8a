import { least } from 'd3-array';
import { type ComponentProps, type MouseEvent, useRef, useState } from 'react';
import { asShown, type Constraints, withRange } from '../../tradeoff/constraints.ts';
import type { Point } from '../common/Chart.tsx';
import { choose } from '../state/history.ts';
import { adoptRow, hover, type Trade } from '../state/trade.ts';
import { type Dimension, type Frame, isCount, isInside, pointAt } from './frame.ts';
import type { Spot } from './spots.ts';
import type { Plot } from './use-plot.ts';

export type Brush = [from: Point, to: Point];

/** Something in the plot that can be chosen: a spot, a corner of a front, or a dot for `count` designs. */
export interface Target {
  x: number;
  y: number;
  row: number;
  spot?: Spot;
  count?: number;
}

const MARK_REACH = 7;
const DOT_REACH = 14;
const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function pointOf({ clientX, clientY, currentTarget }: MouseEvent): Point {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  return [Math.min(width, Math.max(0, clientX - left)), Math.min(height, Math.max(0, clientY - top))];
}

/** A brush becomes limits on its two measures, so the list, the front and the link all follow it. */
function brushed(constraints: Constraints, frame: Frame, [from, to]: Brush): Constraints {
  const limit = (rest: Constraints, { measure, scale, jitter }: Dimension, side: number): Constraints => {
    const [low, high] = [from[side], to[side]].map(scale.invert).sort((a, b) => a - b);
    const reach = jitter / 2 / Math.abs(scale(1) - scale(0));
    const ends = isCount(measure) ? [Math.ceil(low - reach), Math.floor(high + reach)] : [low, high];
    return withRange(rest, measure, [asShown(measure, Math.max(0, ends[0])), asShown(measure, Math.max(0, ends[1]))]);
  };
  return [frame.x, frame.y].reduce(limit, constraints);
}

function marksOf({ frame, spots, fronts }: Plot): Target[] {
  const corners = fronts.flatMap(({ rows }) => rows).map((row) => ({ row, at: pointAt(frame, row) }));
  return [
    ...spots.toReversed().map((spot) => ({ x: spot.x, y: spot.y, row: spot.row, spot })),
    ...corners.map(({ row, at: [x, y] }) => ({ x, y, row })),
  ].filter(({ x, y }) => isInside(frame, x, y));
}

/** What is drawn on top is found first. */
function targetAt(plot: Plot, [x, y]: Point): Target | null {
  const distance = (target: Target): number => Math.hypot(target.x - x, target.y - y);
  const within = (reach: number, targets: Target[]): Target | null => {
    const nearest = least(targets, distance);
    return nearest && distance(nearest) <= reach ? nearest : null;
  };
  const marks = marksOf(plot);
  const spots = marks.filter(({ spot }) => spot);
  return (
    within(MARK_REACH, spots) ??
    within(MARK_REACH, marks) ??
    within(MARK_REACH / 2, plot.ties?.dots ?? []) ??
    within(DOT_REACH, plot.crowd)
  );
}

/** The next mark in a direction. Going by the order along that axis reaches every mark. */
function nextMark(marks: Target[], from: Target, [dx, dy]: Point): Target {
  const lead = (a: Target, b: Target): number =>
    dx * (a.x - b.x) + dy * (a.y - b.y) || dx * (b.y - a.y) + dy * (b.x - a.x);
  return marks.sort(lead).find((mark) => lead(mark, from) > 0) ?? from;
}

/** Hovering, clicking, brushing and the arrow keys in the plot area. */
export function usePointer(
  trade: Trade,
  plot: Plot,
  brushing: boolean,
): [handlers: ComponentProps<'div'>, brush: Brush | null, target: Target | null] {
  const { frame } = plot;
  const [brush, setBrush] = useState<Brush | null>(null);
  const [pointed, setPointed] = useState<{ frame: Frame; target: Target | null } | null>(null);
  const justBrushed = useRef(false);
  const target = pointed?.frame === frame ? pointed.target : null;

  const point = (next: Target | null): void => {
    if (next?.x !== target?.x || next?.y !== target?.y) setPointed({ frame, target: next });
    hover(next?.row ?? -1);
  };
  const take = (taken: Target | null): void => {
    point(null);
    if (taken?.spot) choose({ design: taken.spot.drawn ?? taken.spot.electrodes });
    else if (taken) adoptRow(trade.study, taken.row);
  };

  const handlers: ComponentProps<'div'> = {
    onPointerDown(event) {
      justBrushed.current = false;
      if (!(brushing || event.shiftKey) || event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setBrush([pointOf(event), pointOf(event)]);
      point(null);
    },
    onPointerMove(event) {
      if (brush) setBrush([brush[0], pointOf(event)]);
      else point(event.buttons === 0 ? targetAt(plot, pointOf(event)) : null);
    },
    onPointerUp() {
      setBrush(null);
      if (!brush || [0, 1].some((side) => Math.abs(brush[0][side] - brush[1][side]) < 5)) return;
      justBrushed.current = true;
      choose({ constraints: brushed(trade.choices.constraints, frame, brush) });
    },
    onPointerCancel: () => setBrush(null),
    onPointerLeave: () => point(null),
    onBlur: () => point(null),
    onClick: (event) => take(justBrushed.current ? null : targetAt(plot, pointOf(event))),
    onKeyDown(event) {
      const marks = marksOf(plot);
      if (event.key in ARROWS && marks.length > 0) point(nextMark(marks, target ?? marks[0], ARROWS[event.key]));
      else if (event.key === 'Enter' || event.key === ' ') take(target);
      else if (event.key === 'Escape') point(null);
      else return;
      event.preventDefault();
    },
  };
  return [handlers, brush, target];
}
