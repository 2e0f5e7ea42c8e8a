import type { ReactElement } from 'react';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import { describeCredit, describeProtocol, describeSource } from '../../study/query/describe.ts';
import {
  aucName,
  formatAucInterval,
  formatCount,
  formatMeasure,
  formatScore,
  MEASURE_NAMES,
} from '../common/format.ts';
import { PALETTES } from '../common/palette.ts';
import { HeadDiagram } from '../head/HeadDiagram.tsx';
import { Backdrop } from '../scatter/Backdrop.tsx';
import { allowedDots, type Dots, excludedDots, shadeColours } from '../scatter/dots.ts';
import { type Frame, frameOf, MARGIN } from '../scatter/frame.ts';
import { keysOf } from '../scatter/keys.tsx';
import { Marks } from '../scatter/Marks.tsx';
import type { Namer } from '../state/preferences.ts';
import type { Trade } from '../state/trade.ts';

const PLOT = { width: 700, height: 430 };
const WIDTH = 960;
const palette = PALETTES.light;

/** Round line caps make each dot a few characters of one path for each shade and size. */
function DotPaths({
  frame,
  dots: { rows, shades },
  colours,
}: {
  frame: Frame;
  dots: Dots;
  colours: readonly string[];
}): ReactElement {
  const paths = new Map<string, { stroke: string; strokeWidth: string; d: string }>();
  rows.forEach((row, i) => {
    const [stroke, strokeWidth] = [colours[shades[i]], (2 * frame.radiusOf(frame.powerMw[row])).toFixed(2)];
    const key = `${shades[i]} ${strokeWidth}`;
    if (!paths.has(key)) paths.set(key, { stroke, strokeWidth, d: '' });
    paths.get(key)!.d += `M${frame.x.pixels[row].toFixed(1)} ${frame.y.pixels[row].toFixed(1)}h.01`;
  });
  return (
    <g transform={`translate(${MARGIN.left} ${MARGIN.top})`} strokeLinecap="round" fill="none">
      {[...paths].map(([key, path]) => (
        <path key={key} {...path} />
      ))}
    </g>
  );
}

function captionLines({ study, choices, allowed }: Trade): string[] {
  const [credit, { limits }] = [describeCredit(study), study.provenance.data];
  const cost = `Cost weights ${choices.weights.join(', ')} (comfort: ${MEASURE_NAMES[choices.comfort].toLowerCase()}).`;
  const shown =
    allowed.length < study.designs.count
      ? `${formatCount(allowed.length)} designs meet the constraints; the rest are grey.`
      : '';
  const text = [`${describeSource(study)}.`, describeProtocol(study), cost, shown, limits[0], credit]
    .filter(Boolean)
    .join(' ');
  return text.match(/\S.{0,184}(?=\s|$)|\S{1,185}/g)!;
}

/** The scatter and the chosen design as one vector drawing on white, which says where its numbers come from. */
export function Figure({
  trade,
  name,
  caption = true,
}: {
  trade: Trade;
  name: Namer;
  caption?: boolean;
}): ReactElement {
  const { study, space, choices, design, row, objectives } = trade;
  const frame = frameOf(space, choices, PLOT);
  const lines = caption ? captionLines(trade) : [];
  const height = PLOT.height + 24 + lines.length * 13;
  const left = PLOT.width + 24;
  return (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      viewBox={`0 0 ${WIDTH} ${height}`}
      width={WIDTH}
      height={height}
      fontFamily="Helvetica, Arial, sans-serif"
      role="img"
      aria-label="All designs, and the chosen one on the head"
    >
      <rect width={WIDTH} height={height} fill={palette.surface} />
      <g transform="translate(6 6)">
        <Backdrop {...{ frame, palette }} aucTitle={aucName(study)} />
        <DotPaths frame={frame} dots={excludedDots(frame, trade.allowed)} colours={[palette.excluded]} />
        <DotPaths frame={frame} dots={allowedDots(frame, trade)} colours={shadeColours(palette)} />
        <Marks {...{ frame, trade, palette }} />
      </g>
      <HeadDiagram
        montage={study.montage}
        electrodes={electrodeNamesOf(study.montage, design)}
        {...{ palette, name }}
        form={choices.constraints.form}
        size={230}
        x={left - 6}
        y={10}
      />
      <g fontSize={11} fill={palette.ink}>
        {row >= 0 && (
          <text x={left + 109} y={252} textAnchor="middle">
            <tspan
              fontWeight={700}
            >{`${study.validationScores ? 'Test ' : ''}AUC ${formatScore(study, study.scores.auc[row])} (${formatAucInterval(study, row)})`}</tspan>
            <tspan x={left + 109} dy={15}>
              {`${formatMeasure('diameter', space.comfort('diameter')[row])}, ${formatMeasure('power', objectives.powerMw[row])}`}
            </tspan>
          </text>
        )}
        {keysOf(frame, trade.costRange, palette).map(({ id, title, width, drawing }, index) => (
          <g key={id} transform={`translate(${left + 8} ${300 + index * 21})`}>
            <text y={12}>{title}</text>
            <g transform={`translate(${204 - width} 0)`}>{drawing}</g>
          </g>
        ))}
        {lines.map((line, index) => (
          <text key={index} x={16} y={PLOT.height + 26 + index * 13} fontSize={10} fill={palette.muted}>
            {line}
          </text>
        ))}
      </g>
    </svg>
  );
}
