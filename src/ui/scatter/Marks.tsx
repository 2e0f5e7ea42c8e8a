import { groups } from 'd3-array';
import type { ReactElement } from 'react';
import { isAuc } from '../../tradeoff/measures.ts';
import { linePath, type Point } from '../common/Chart.tsx';
import type { Palette } from '../common/palette.ts';
import { type Dimension, type Frame, isInside, MARGIN, pointAt } from './frame.ts';
import { type Box, inkMeter, LABEL_SIZE, type Placed, placeLabels, pointsAlong, type Wish } from './labels.ts';
import type { Plot } from './use-plot.ts';

export const TRADE_OFF_DASHES = '4 4';
const CHANCE_AUC = 0.5;

type PlacedSpot = Plot['spots'][number];

interface Label extends Wish {
  colour: string;
  weight: number;
}

function LabelText({ label, place, palette }: { label: Label; place: Placed; palette: Palette }): ReactElement {
  const { side } = place;
  const x = place.x + (side * place.width) / 2;
  const lines = label.lines.map((line, i) => (
    <text key={i} x={x} y={place.y + 10.5 + 12 * i} fontWeight={i > 0 ? 400 : label.weight}>
      {line}
    </text>
  ));
  // A stroked copy stands in for `paint-order`, which drawing programs ignore.
  return (
    <g textAnchor={(['start', 'middle', 'end'] as const)[side]}>
      <g stroke={palette.surface} strokeWidth={4} strokeOpacity={0.9} strokeLinejoin="round" aria-hidden>
        {lines}
      </g>
      <g fill={label.colour} data-label>
        {lines}
      </g>
    </g>
  );
}

/** A 95% interval along the AUC axis. An arrow ends it where it runs off the plot. */
function whiskerOf(frame: Frame, { x, y, interval, kind }: PlacedSpot): Point[][] {
  const along = (own: Dimension, length: number, point: (pixel: number, across: number) => Point): Point[][] => {
    if (own.measure !== 'auc' || !interval || kind === 'device' || kind === 'top') return [];
    const caps = interval.map(own.scale).map((end) => {
      const tip = Math.min(length - 1, Math.max(1, end));
      const base = tip + 5 * Math.sign(tip - end);
      return [point(base, -3.5), point(tip, 0), point(base, 3.5)];
    });
    return [caps.map(([, tip]) => tip), ...caps];
  };
  return [
    ...along(frame.y, frame.height, (pixel, across) => [x + across, pixel]),
    ...along(frame.x, frame.width, (pixel, across) => [pixel, y + across]),
  ];
}

const colourOf = ({ kind }: PlacedSpot, { ink, accent }: Palette): string =>
  kind === 'device' || kind === 'pin' ? ink : accent;

/** A device is a diamond, a pin a square and a design of the user's a disc. An estimate is hollow. */
function SpotMark({ spot, frame, palette }: { spot: PlacedSpot; frame: Frame; palette: Palette }): ReactElement {
  const { kind, x, y, estimated } = spot;
  const colour = colourOf(spot, palette);
  const shape = {
    device: 'M0 -6L6 0L0 6L-6 0Z',
    pin: 'M-4 -4h8v8h-8Z',
    top: 'M-4.5 0a4.5 4.5 0 1 0 0 -0.01Z',
    chosen: 'M-6.5 0a6.5 6.5 0 1 0 0 -0.01Z',
  }[kind];
  return (
    <g {...{ [`data-${kind}`]: spot.id }} data-estimated={estimated}>
      {Number.isNaN(y) ? (
        <path d={`M${x} 0V${frame.height}`} stroke={palette.muted} strokeDasharray="1 4" />
      ) : (
        <g transform={`translate(${x} ${y})`} strokeLinejoin="round">
          <path d={shape} fill="none" stroke={palette.surface} strokeWidth={4} />
          <path
            d={shape}
            fill={estimated ? palette.surface : colour}
            stroke={colour}
            strokeWidth={estimated ? 1.6 : 0}
          />
        </g>
      )}
    </g>
  );
}

/** Spots on one point share a label. */
function spotLabels({ spots, frame }: Plot, palette: Palette): Label[] {
  return groups(spots.toReversed(), ({ x, y }) => [x, y].join()).map(([, together]) => {
    const [{ x, y, caveats }] = together;
    return {
      lines: [together.map(({ name }) => name).join(', '), ...caveats],
      anchors: [[x, Number.isNaN(y) ? frame.height - 16 : y]],
      colour: colourOf(together[0], palette),
      weight: 600,
    };
  });
}

/** A label stands where its line runs apart from the others, if it does anywhere. */
function lineLabel(text: string, colour: string, course: Point[], others: Point[]): Label {
  const stops = course.filter((_, i) => i % 6 === 0);
  const apart = stops.filter(
    (at) => !others.some((to) => Math.abs(at[0] - to[0]) < 24 && Math.abs(at[1] - to[1]) < 12),
  );
  return { lines: [text], anchors: apart.length > 1 ? apart : stops, colour, weight: 500 };
}

/** The line of guessing, where an AUC axis reaches it. */
function chanceLine({ x, y, width, height }: Frame): Point[] {
  const at = (share: number): Point =>
    isAuc(y.measure) ? [share * (width - 1), y.scale(CHANCE_AUC)] : [x.scale(CHANCE_AUC), share * (height - 1)];
  return (isAuc(x.measure) || isAuc(y.measure)) && isInside({ width, height }, ...at(0)) ? [at(0), at(1)] : [];
}

/** All that lies over the dots: the fronts, the line of equal trade-off, the spots, and their labels. */
export function Marks({ plot, palette }: { plot: Plot; palette: Palette }): ReactElement {
  const { frame, crowd, fronts, ties, tradeOff, spots } = plot;
  const { width, height } = frame;
  const chance = chanceLine(frame);
  const whiskers = spots.map((spot) => whiskerOf(frame, spot));
  const inkUnder = inkMeter(frame, crowd, [
    chance,
    tradeOff,
    ...whiskers.flat(),
    ...fronts.map(({ points }) => points),
  ]);
  const frontColour = (size: number | null): string => (size === ties?.size ? palette.accent : palette.front);
  const along = (points: Point[]): Point[] =>
    [...points.slice(-1), ...pointsAlong(points.toReversed())].filter((at) => isInside(frame, ...at));
  const courses = fronts.map(({ points }) => along(points));
  const frontLabels = fronts.map(({ label, size }, own) =>
    lineLabel(label, frontColour(size), courses[own], courses.toSpliced(own, 1).flat()),
  );
  const labels = [
    ...spotLabels(plot, palette),
    ...frontLabels.toReversed(),
    lineLabel('Chance', palette.muted, along(chance.toReversed()), []),
  ].filter(({ anchors }) => anchors.length > 0);
  const boxes = spots.flatMap(({ x, y }): Box[] =>
    Number.isNaN(y) ? [] : [{ x: x - 7, y: y - 7, width: 14, height: 14 }],
  );
  const places = placeLabels(frame, labels, boxes, inkUnder);
  return (
    <svg x={MARGIN.left} y={MARGIN.top} {...{ width, height }} fontSize={LABEL_SIZE}>
      <g fill="none" strokeLinejoin="round">
        <path d={linePath(chance)} stroke={palette.muted} />
        <path d={linePath(tradeOff)} stroke={palette.muted} strokeDasharray={TRADE_OFF_DASHES} data-trade-off />
        {fronts.map(({ size, rows, points }) => (
          <g key={size} stroke={frontColour(size)} strokeLinecap="round" data-front={size ?? 'all'}>
            <path d={linePath(points)} strokeWidth={size === ties?.size ? 2 : 1.25} />
            <path d={rows.map((row) => `M${pointAt(frame, row).join(' ')}h.01`).join('')} strokeWidth={5} />
          </g>
        ))}
        {spots.map((spot, i) => (
          <path
            key={spot.kind + spot.id}
            d={whiskers[i].map(linePath).join('')}
            stroke={colourOf(spot, palette)}
            strokeOpacity={0.55}
            data-interval={spot.id}
          />
        ))}
        <path d={places.map(({ leader }) => linePath(leader)).join('')} stroke={palette.ink} strokeWidth={0.75} />
      </g>
      {spots.map((spot) => (
        <SpotMark key={spot.kind + spot.id} {...{ spot, frame, palette }} />
      ))}
      {labels.map((label, i) => (
        <LabelText key={i} {...{ label, palette }} place={places[i]} />
      ))}
    </svg>
  );
}
