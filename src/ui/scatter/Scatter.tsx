import { Maximize, SquareDashedMousePointer, ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import { nearChanceWarning } from '../../study/query/devices.ts';
import { listOf } from '../../study/words.ts';
import type { Measure } from '../../tradeoff/measures.ts';
import { Checkbox, IconButton, Select } from '../common/controls.tsx';
import { aucName, axisTitle, formatCount, MEASURE_NAMES, plural } from '../common/format.ts';
import { usePalette } from '../common/palette.ts';
import { Term } from '../common/Term.tsx';
import { useSize } from '../common/use-size.ts';
import { choose } from '../state/history.ts';
import type { Trade } from '../state/trade.ts';
import { Backdrop } from './Backdrop.tsx';
import { DotCanvas } from './DotCanvas.tsx';
import { allowedDots } from './dots.ts';
import { frameOf, MARGIN } from './frame.ts';
import { HoverTip } from './HoverTip.tsx';
import { keysOf } from './keys.tsx';
import { Marks } from './Marks.tsx';
import { PathLegend, PathMarks, useSearchPaths } from './SearchPaths.tsx';
import { usePointer } from './use-pointer.ts';
import { useZoom } from './use-zoom.ts';
import './scatter.css';

export function Scatter({ trade }: { trade: Trade }): ReactElement {
  const { study, space, choices, allowed, costs, costRange, front } = trade;
  const { x, y, power, spread } = choices;
  const palette = usePalette();
  const [brushing, setBrushing] = useState(false);
  const [box, size] = useSize();
  const [surface, zoom] = useZoom(!brushing, [choices.study, x, y, spread, size.width, size.height].join());
  const frame = useMemo(
    () => frameOf(space, { x, y, power, spread }, size, zoom.transform),
    [space, x, y, power, spread, size, zoom.transform],
  );
  const dots = useMemo(() => allowedDots(frame, { allowed, costs, costRange }), [frame, allowed, costs, costRange]);
  const paths = useSearchPaths(study, choices.paths);
  const [handlers, brush] = usePointer(trade, frame, dots, brushing);

  const total = study.designs.count;
  const title =
    allowed.length < total ? `${formatCount(allowed.length)} of ${plural(total, 'design')}` : plural(total, 'design');
  const summary = `${axisTitle(aucName(study), y)} against ${axisTitle(aucName(study), x)} for ${title}, ${front.length} on the Pareto front. The shortlist has them as a table.`;
  const sampled = study.coverage.filter(({ scored, feasible }) => scored < feasible).map(({ size }) => size);
  const unknown = useMemo(
    () => ([x, y].includes('loose') ? space.looseAuc().filter(Number.isNaN).length : 0),
    [space, x, y],
  );
  const notes = [
    sampled.length > 0 && `Designs of ${listOf(sampled.map(String))} electrodes are a sample.`,
    unknown > 0 && `Not drawn: ${plural(unknown, 'design')} whose AUC with one electrode lost is unknown.`,
    nearChanceWarning(study),
  ]
    .filter(Boolean)
    .join(' ');
  const chooseX = (measure: Measure): void => choose({ x: measure, y: measure === y ? x : y });
  const chooseY = (measure: Measure): void => choose({ y: measure, x: measure === x ? y : x });

  return (
    <section className="panel scatter" aria-label="All designs">
      <div className="panel-head">
        <h2>{title}</h2>
        <div className="row axis-choice">
          <Select label="Vertical axis" value={y} options={MEASURE_NAMES} onChange={chooseY} />
          <span className="muted">against</span>
          <Select label="Horizontal axis" value={x} options={MEASURE_NAMES} onChange={chooseX} />
          <span className="row">
            <Checkbox checked={spread} onChange={(spread) => choose({ spread })}>
              Spread out
            </Checkbox>
            <Term of="bands">why?</Term>
          </span>
        </div>
        <div className="row tools">
          <IconButton
            icon={SquareDashedMousePointer}
            label="Brush: drag to set limits (or hold Shift)"
            aria-pressed={brushing}
            onClick={() => setBrushing(!brushing)}
          />
          <IconButton icon={ZoomIn} label="Zoom in" onClick={() => zoom.scaleBy(1.6)} />
          <IconButton
            icon={ZoomOut}
            label="Zoom out"
            disabled={zoom.transform.k === 1}
            onClick={() => zoom.scaleBy(1 / 1.6)}
          />
          <IconButton icon={Maximize} label="Show all" disabled={zoom.transform.k === 1} onClick={zoom.reset} />
        </div>
      </div>
      {notes && <p className="caption">{notes}</p>}
      <div className="plot" ref={box}>
        {size.width > 0 && (
          <>
            <svg {...size} aria-hidden>
              <Backdrop {...{ frame, palette }} aucTitle={aucName(study)} />
            </svg>
            <DotCanvas {...{ frame, dots, allowed, palette }} />
            <svg {...size} role="img" aria-label={summary}>
              <PathMarks {...{ frame, paths, palette }} />
              <Marks {...{ frame, trade, palette }} />
            </svg>
          </>
        )}
        <div ref={surface} className="plot-surface" data-brushing={brushing} style={{ ...MARGIN }} {...handlers}>
          {brush && (
            <div
              className="brush"
              style={{
                left: Math.min(brush[0][0], brush[1][0]),
                top: Math.min(brush[0][1], brush[1][1]),
                width: Math.abs(brush[0][0] - brush[1][0]),
                height: Math.abs(brush[0][1] - brush[1][1]),
              }}
            />
          )}
          <HoverTip {...{ trade, frame }} />
        </div>
      </div>
      <ul className="legend" aria-label="Legend">
        {keysOf(frame, costRange, palette).map(({ id, title, width, drawing }) => (
          <li key={id}>
            {id === 'chosen' || id === 'device' ? title : <Term of={id}>{title}</Term>}
            <svg width={width} height={16} aria-hidden>
              {drawing}
            </svg>
          </li>
        ))}
      </ul>
      {choices.paths && <PathLegend paths={paths} />}
    </section>
  );
}
