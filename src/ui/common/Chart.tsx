import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import type { Palette } from './palette.ts';
import { useSize } from './use-size.ts';

type Scale = ScaleLinear<number, number>;
export type Point = [x: number, y: number];

/** A path through pixels, with a gap wherever one is not a number. */
export const linePath = (points: Point[]): string =>
  line()
    .defined(([, y]) => !Number.isNaN(y))
    .digits(1)(points) ?? '';

export interface Tick {
  pixel: number;
  label: string;
}

/** About so many round values, or these ones. */
export function ticksOn(scale: Scale, wanted: number | number[], format?: (value: number) => string): Tick[] {
  const [values, count] = Array.isArray(wanted) ? [wanted] : [scale.ticks(wanted), wanted];
  return values.map((value) => ({ pixel: scale(value), label: (format ?? scale.tickFormat(count))(value) }));
}

interface AxesProps {
  /** The edges of the plot area, in pixels. */
  area: { left: number; right: number; top: number; bottom: number };
  x?: Tick[];
  y?: Tick[];
  xTitle?: string;
  yTitle?: string;
  /** The axis whose ticks have lines across the plot. */
  grid?: 'x' | 'y' | 'none';
  /** Between the plot area and the labels. */
  gap?: number;
  /** Gives a full-size figure, with a ruled x axis, that needs no style sheet and so can leave the page. */
  palette?: Palette;
}

/** The grid, ticks and titles of every chart. */
export function Axes({ area, x = [], y = [], xTitle, yTitle, grid = 'y', gap = 5, palette }: AxesProps): ReactElement {
  const { left, right, top, bottom } = area;
  const fontSize = palette ? 11 : 10;
  const baseline = bottom + gap + fontSize;
  const crisp = (pixel: number): number => Math.round(pixel) + 0.5;
  const across = (pixel: number): ReactElement => (
    <line key={pixel} x1={left} x2={right} y1={crisp(pixel)} y2={crisp(pixel)} />
  );
  const down = (pixel: number, y1: number, y2: number): ReactElement => (
    <line key={pixel} x1={crisp(pixel)} x2={crisp(pixel)} {...{ y1, y2 }} />
  );
  return (
    <g fontSize={fontSize} fill={palette?.muted} textAnchor="middle">
      <g stroke={palette?.grid} className={palette ? undefined : 'rule'}>
        {grid === 'x' && x.map(({ pixel }) => down(pixel, top, bottom))}
        {grid === 'y' && y.map(({ pixel }) => across(pixel))}
      </g>
      {palette && (
        <g stroke={palette.line}>
          {across(bottom)}
          {x.map(({ pixel }) => down(pixel, bottom, bottom + 6))}
        </g>
      )}
      {x.map(({ pixel, label }) => (
        <text key={pixel} x={pixel} y={baseline}>
          {label}
        </text>
      ))}
      {y.map(({ pixel, label }) => (
        <text key={pixel} x={left - gap} y={pixel} dy="0.35em" textAnchor="end">
          {label}
        </text>
      ))}
      <g fill={palette?.ink}>
        <text x={(left + right) / 2} y={baseline + 17}>
          {xTitle}
        </text>
        <text transform={`translate(${fontSize - 1} ${(top + bottom) / 2}) rotate(-90)`}>{yTitle}</text>
      </g>
    </g>
  );
}

interface AxisOptions {
  domain: [number, number];
  title?: string;
  ticks?: number | number[];
  format?(value: number): string;
}

interface Props {
  label: string;
  x: AxisOptions;
  y: AxisOptions;
  margin?: AxesProps['area'];
  /** `path` joins points that are given in the axes' own units. */
  children(scales: { x: Scale; y: Scale; path(...points: Point[]): string }): ReactNode;
}

const MARGIN = { left: 50, right: 16, top: 8, bottom: 36 };

/** Axes around some marks. It fills its box. */
export function Chart({ label, x: across, y: up, margin = MARGIN, children }: Props): ReactElement {
  const [box, { width, height }] = useSize();
  const area = { ...margin, right: width - margin.right, bottom: height - margin.bottom };
  const x = scaleLinear(across.domain, [area.left, area.right]);
  const y = scaleLinear(up.domain, [area.bottom, area.top]);
  return (
    <div ref={box} className="chart">
      {width > 0 && (
        <svg {...{ width, height }} viewBox={`0 0 ${width} ${height}`} role="img" aria-label={label}>
          <Axes
            area={area}
            x={ticksOn(x, across.ticks ?? Math.max(2, width / 90), across.format)}
            y={ticksOn(y, up.ticks ?? Math.max(2, height / 60), up.format)}
            xTitle={across.title}
            yTitle={up.title}
          />
          {children({ x, y, path: (...points) => linePath(points.map(([a, b]) => [x(a), y(b)])) })}
        </svg>
      )}
    </div>
  );
}

/** A sample of a curve, for a legend. */
export function CurveKey(props: ComponentProps<'line'>): ReactElement {
  return (
    <svg width={22} height={16} aria-hidden>
      <line x2={22} y1={8} y2={8} className="curve" {...props} />
    </svg>
  );
}
