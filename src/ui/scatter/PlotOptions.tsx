import { ZoomIn, ZoomOut } from 'lucide-react';
import type { ReactElement } from 'react';
import { nearChanceWarning } from '../../study/query/devices.ts';
import { listOf } from '../../study/words.ts';
import type { Measure } from '../../tradeoff/measures.ts';
import { Checkbox, IconButton, Select } from '../common/controls.tsx';
import { MEASURE_NAMES, plural } from '../common/format.ts';
import type { Choices } from '../state/choices.ts';
import { choose } from '../state/history.ts';
import type { Trade } from '../state/trade.ts';
import { isCount } from './frame.ts';
import type { Key } from './keys.tsx';
import type { Zoom } from './use-zoom.ts';

const ZOOM_STEP = 1.6;

/** The axes swap if the other one has that measure. */
export function chooseAxis({ x, y }: Choices, axis: 'x' | 'y', measure: Measure): void {
  choose(axis === 'x' ? { x: measure, y: measure === y ? x : y } : { y: measure, x: measure === x ? y : x });
}

/** What the plot leaves out, and what to beware of in it. */
export function plotNotes({ study, space, choices: { x, y } }: Trade): string[] {
  const sampled = study.coverage.filter(({ scored, feasible }) => scored < feasible).map(({ size }) => String(size));
  const unknown = [x, y].includes('loose') ? space.looseAuc().filter(Number.isNaN).length : 0;
  return [
    sampled.length > 0 && `Designs of ${listOf(sampled)} electrodes are a sample.`,
    unknown > 0 && `Not drawn: ${plural(unknown, 'design')} whose AUC with one electrode lost is unknown.`,
    nearChanceWarning(study),
  ].filter((note) => typeof note === 'string');
}

interface Props {
  trade: Trade;
  keys: Key[];
  zoom: Zoom;
  brushing: boolean;
  setBrushing(brushing: boolean): void;
}

export function PlotOptions({ trade, keys, zoom, brushing, setBrushing }: Props): ReactElement {
  const { choices } = trade;
  const axis = (label: string, side: 'x' | 'y'): ReactElement => (
    <label className="row spread">
      {label}
      <Select
        label={label}
        value={choices[side]}
        options={MEASURE_NAMES}
        onChange={(measure) => chooseAxis(choices, side, measure)}
      />
    </label>
  );
  return (
    <>
      {axis('Vertical axis', 'y')}
      {axis('Horizontal axis', 'x')}
      <div className="row">
        <span className="grow">Zoom</span>
        <IconButton icon={ZoomOut} label="Zoom out" onClick={() => zoom.scaleBy(1 / ZOOM_STEP)} />
        <IconButton icon={ZoomIn} label="Zoom in" onClick={() => zoom.scaleBy(ZOOM_STEP)} />
      </div>
      <Checkbox checked={brushing} onChange={setBrushing}>
        Drag to set limits (or hold Shift)
      </Checkbox>
      <Checkbox checked={choices.paths} onChange={(paths) => choose({ paths })}>
        Show the paths of searches
      </Checkbox>
      {[choices.x, choices.y].some(isCount) && (
        <Checkbox checked={choices.spread} onChange={(spread) => choose({ spread })}>
          Spread out designs of one count
        </Checkbox>
      )}
      <div className="caption plot-notes">
        {[...plotNotes(trade), ...keys.map(({ meaning }) => meaning)].map((note) => (
          <p key={note}>{note}</p>
        ))}
      </div>
    </>
  );
}
