import type { ReactElement } from 'react';
import { FEATURED_DEVICES } from '../../scalp/devices.ts';
import { rowOf } from '../../study/query/scores.ts';
import { choosingScores } from '../../study/study.ts';
import { channelCountOf, isAuc, measureElectrodes } from '../../tradeoff/measures.ts';
import { linePath, type Point } from '../common/Chart.tsx';
import { formatMeasure } from '../common/format.ts';
import type { Palette } from '../common/palette.ts';
import { rowNamed, type Trade } from '../state/trade.ts';
import { type Dimension, type Frame, isInside, MARGIN } from './frame.ts';

export const DIAMOND = 'M0 -6L6 0L0 6L-6 0Z';
export const PIN_LETTERS = 'ABCD';

interface Props {
  frame: Frame;
  trade: Trade;
  palette: Palette;
}

function Label({
  x,
  y,
  frame,
  palette,
  children,
}: Omit<Props, 'trade'> & { x: number; y: number; children: string }): ReactElement {
  const length = children.length * 6;
  const toLeft = x + 10 + length > frame.width;
  const place = {
    x: toLeft ? Math.max(length, x - 10) : x + 10,
    y: Math.max(8, y),
    dy: '0.35em',
    textAnchor: toLeft ? 'end' : 'start',
  } as const;
  // A second, wider copy stands in for `paint-order`, which drawing programs ignore.
  return (
    <g fontSize={11} fontWeight={600}>
      <text {...place} stroke={palette.surface} strokeWidth={4} strokeLinejoin="round" aria-hidden>
        {children}
      </text>
      <text {...place} fill={palette.ink}>
        {children}
      </text>
    </g>
  );
}

/** A device with a score is a diamond. One without is a dashed line along all the AUCs that it might have. */
function DeviceMarks({ frame, trade: { study, choices }, palette }: Props): ReactElement[] {
  return FEATURED_DEVICES.flatMap((device, index) => {
    const row = rowOf(study, device.electrodes);
    const channelCount = channelCountOf(study.montage, device.electrodes);
    const pixelOn = ({ measure, axis, scale, pixels }: Dimension): number | null => {
      if (row >= 0) return pixels[row];
      return isAuc(measure)
        ? null
        : scale(axis.placeOf(measureElectrodes(device.electrodes, measure, choices.power, channelCount)));
    };
    const [x, y] = [pixelOn(frame.x), pixelOn(frame.y)];
    if (!isInside(frame, x ?? 0, y ?? 0) || (x === null && y === null)) return [];
    const power = formatMeasure('power', measureElectrodes(device.electrodes, 'power', choices.power, channelCount));
    const labelY = y === null ? frame.height - 12 - 15 * (FEATURED_DEVICES.length - 1 - index) : x === null ? y - 9 : y;
    return (
      <g key={device.id} data-device={device.id}>
        {x === null || y === null ? (
          <path
            d={linePath([
              [x ?? 0, y ?? 0],
              [x ?? frame.width, y ?? frame.height],
            ])}
            stroke={palette.muted}
            strokeDasharray="3 4"
          />
        ) : (
          <path
            d={DIAMOND}
            transform={`translate(${x} ${y})`}
            fill={device.id === choices.device ? palette.ink : palette.surface}
            stroke={palette.ink}
            strokeWidth={1.6}
          />
        )}
        <Label x={x === null ? 0 : y === null ? x - 4 : x} y={labelY} {...{ frame, palette }}>
          {row >= 0 ? device.name : `${device.name} · ${power} · no AUC`}
        </Label>
      </g>
    );
  });
}

/** The chosen design, with its 95% interval along the AUC axis. An arrow ends it where it runs off the plot. */
function ChosenMark({ frame, trade: { study, row }, palette }: Props): ReactElement {
  const [x, y] = [frame.x.pixels[row], frame.y.pixels[row]];
  const { aucLow, aucHigh } = choosingScores(study);
  const whisker = (
    { measure, axis, scale }: Dimension,
    length: number,
    point: (pixel: number, across: number) => Point,
  ): string => {
    if (measure !== 'auc') return '';
    const ends = [aucLow[row], aucHigh[row]].map((auc) => scale(axis.placeOf(auc)));
    const caps = ends.map((end) => {
      const tip = Math.min(length, Math.max(0, end));
      const base = tip + 6 * Math.sign(tip - end);
      return [point(base, -4), point(tip, 0), point(base, 4)];
    });
    return [caps.map(([, tip]) => tip), ...caps].map(linePath).join('');
  };
  const path =
    whisker(frame.y, frame.height, (pixel, across) => [x + across, pixel]) +
    whisker(frame.x, frame.width, (pixel, across) => [pixel, y + across]);
  return (
    <g data-chosen={row}>
      <path d={path} stroke={palette.accent} strokeOpacity={0.65} fill="none" />
      <circle cx={x} cy={y} r={6.5} fill={palette.accent} stroke={palette.surface} strokeWidth={2} />
    </g>
  );
}

/** All that lies over the dots: the front, devices, pins and the chosen design. */
export function Marks(props: Props): ReactElement {
  const { frame, trade, palette } = props;
  const shows = (row: number): boolean => row >= 0 && isInside(frame, frame.x.pixels[row], frame.y.pixels[row]);
  const rings = trade.front.filter(shows).map((row) => {
    const r = frame.radiusOf(frame.powerMw[row]) + 2.25;
    return `M${(frame.x.pixels[row] - r).toFixed(1)} ${frame.y.pixels[row].toFixed(1)}a${r} ${r} 0 1 0 0 -0.01z`;
  });
  return (
    <g transform={`translate(${MARGIN.left} ${MARGIN.top})`}>
      <path d={rings.join('')} fill="none" stroke={palette.accent} strokeWidth={1.25} data-front={rings.length} />
      <DeviceMarks {...props} />
      {shows(trade.row) && <ChosenMark {...props} />}
      {trade.choices.pins.map((pin, index) => {
        const row = rowNamed(trade.study, pin);
        return (
          shows(row) && (
            <g key={row} transform={`translate(${frame.x.pixels[row]} ${frame.y.pixels[row]})`}>
              <path d="M0 -2L-7 -10V-23H7V-10Z" fill={palette.ink} stroke={palette.surface} strokeLinejoin="round" />
              <text y={-11.5} textAnchor="middle" fontSize={10} fontWeight={700} fill={palette.surface}>
                {PIN_LETTERS[index]}
              </text>
            </g>
          )
        );
      })}
    </g>
  );
}
