import type { ReactElement } from 'react';
import { choosingScores } from '../../study/study.ts';
import { aucName, formatAucInterval, formatMeasure, formatScore } from '../common/format.ts';
import { useNamer } from '../state/preferences.ts';
import { namesAt, type Trade, useHover } from '../state/trade.ts';
import { type Frame, isInside } from './frame.ts';

export function HoverTip({ trade, frame }: { trade: Trade; frame: Frame }): ReactElement | null {
  const row = useHover(({ row }) => row);
  const name = useNamer();
  const [x, y] = [frame.x.pixels[row], frame.y.pixels[row]];
  if (!isInside(frame, x, y)) return null;
  const { study, space, costs, front } = trade;
  const place = {
    ...(x > frame.width / 2 ? { right: frame.width - x + 14 } : { left: x + 14 }),
    ...(y > frame.height / 2 ? { bottom: frame.height - y + 10 } : { top: y + 10 }),
  };
  return (
    <>
      <div className="hover-ring" style={{ left: x, top: y }} />
      <div className="hover-tip" role="tooltip" style={place}>
        <b>{namesAt(study, row).map(name).join(' ')}</b>
        <span>
          {aucName(study)} {formatScore(study, space.auc[row])} ({formatAucInterval(study, row, choosingScores(study))})
        </span>
        <span>
          {formatMeasure('diameter', space.comfort('diameter')[row])} · {formatMeasure('power', frame.powerMw[row])} ·
          cost {costs[row].toFixed(2)}
          {front.includes(row) && ' · Pareto front'}
        </span>
      </div>
    </>
  );
}
