import type { ReactElement } from 'react';
import { aucName, formatMeasure, formatScore, plural } from '../common/format.ts';
import { useNamer } from '../state/preferences.ts';
import { type Trade, useHover } from '../state/trade.ts';
import { type Frame, isInside, pointAt } from './frame.ts';
import { layoutAt } from './spots.ts';
import type { Target } from './use-pointer.ts';

interface Props {
  trade: Trade;
  frame: Frame;
  /** What is pointed at in the plot. Without it, the tip shows the row that is pointed at in a list. */
  target: Target | null;
}

export function HoverTip({ trade: { study, choices, front }, frame, target }: Props): ReactElement | null {
  const listed = useHover(({ row }) => row);
  const name = useNamer();
  const row = target?.row ?? listed;
  const [x, y] = target ? [target.x, target.y] : pointAt(frame, row);
  if (!isInside(frame, x, y)) return null;
  const { electrodes, caveats, interval, valueOn } = target?.spot ?? layoutAt(study, choices.power, row);
  const place = {
    ...(x > frame.width / 2 ? { right: frame.width - x + 14 } : { left: x + 14 }),
    ...(y > frame.height / 2 ? { bottom: frame.height - y + 10 } : { top: y + 10 }),
    maxWidth: Math.min(270, Math.max(x, frame.width - x) - 14),
  };
  const facts = [
    formatMeasure('diameter', valueOn('diameter')),
    formatMeasure('power', valueOn('power')),
    front.includes(row) && 'Pareto front',
    target?.count && target.count > 1 && `${plural(target.count, 'design')} here`,
  ];
  return (
    <>
      <div className="hover-ring" style={{ left: x, top: y }} />
      <div className="hover-tip" role="tooltip" style={place}>
        <b>{electrodes.map(name).join(' ')}</b>
        <span>
          {aucName(study)} {Number.isNaN(valueOn('auc')) ? 'unknown' : formatScore(study, valueOn('auc'))}
          {interval && ` (${interval.map((end) => formatScore(study, end)).join('–')})`}
          {caveats.map((caveat) => `, ${caveat}`)}
        </span>
        <span>{facts.filter(Boolean).join(' · ')}</span>
      </div>
    </>
  );
}
