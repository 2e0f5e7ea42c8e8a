import { extent, nice, ticks } from 'd3-array';
import { type ReactElement, useMemo } from 'react';
import { type SizeSummary, summariseSizes } from '../../tradeoff/distribution.ts';
import { Chart, type Point } from '../common/Chart.tsx';
import { Panel } from '../common/controls.tsx';
import { formatScore } from '../common/format.ts';
import { adoptRow, hover, type Trade } from '../state/trade.ts';

const MARGIN = { left: 36, right: 8, top: 6, bottom: 18 };

function describeCurve(designCount: number, sizeCount: number): string {
  if (designCount === 0) return 'No design meets the limits.';
  return sizeCount < 2 ? 'This needs designs of several sizes.' : 'Best scores are optimistic.';
}

export function SizeCurve({ trade: { study, space, allowed, row } }: { trade: Trade }): ReactElement {
  const sizes = useMemo(() => summariseSizes(space, allowed), [space, allowed]);
  const bestOf = ({ bestRow }: SizeSummary): number => space.auc[bestRow];

  const chosen = row >= 0 ? [{ size: space.sizes[row], auc: space.auc[row] }] : [];
  const [fewest = 2, most = 2] = extent([...sizes, ...chosen], ({ size }) => size);
  const [low = 0.5, high = 1] = extent([
    ...sizes.flatMap((summary) => [bestOf(summary), summary.medianAuc]),
    ...chosen.map(({ auc }) => auc),
  ]);
  const described = sizes.map(
    (summary) =>
      `${summary.size}: best ${formatScore(study, bestOf(summary))}, median ${formatScore(study, summary.medianAuc)}`,
  );

  const key = (
    <span className="row caption">
      <i className="line-key" /> best <i className="line-key dashed" /> median
    </span>
  );
  return (
    <Panel title="How few will do?" className="size-curve" tools={key}>
      {sizes.length === 0 ? (
        <div className="chart" />
      ) : (
        <Chart
          label={`AUC by electrode count. ${described.join('; ')}`}
          x={{
            domain: [fewest - (most - fewest) / 40, most],
            ticks: ticks(fewest, most, 8).filter(Number.isInteger),
            format: String,
          }}
          y={{ domain: nice(low - 0.002, high + 0.002, 3), ticks: 3 }}
          margin={MARGIN}
        >
          {({ x, y, path }) => (
            <>
              <path
                d={path(...sizes.map(({ size, medianAuc }): Point => [size, medianAuc]))}
                className="curve dashed"
              />
              <path d={path(...sizes.map((summary): Point => [summary.size, bestOf(summary)]))} className="curve" />
              {sizes.map((summary, index) => (
                <circle
                  key={summary.size}
                  className="point"
                  cx={x(summary.size)}
                  cy={y(bestOf(summary))}
                  r={2.5}
                  onClick={() => adoptRow(study, summary.bestRow)}
                  onMouseEnter={() => hover(summary.bestRow)}
                  onMouseLeave={() => hover(-1)}
                >
                  <title>{described[index]}</title>
                </circle>
              ))}
              {chosen.map(({ size, auc }) => (
                <circle key={size} className="chosen" cx={x(size)} cy={y(auc)} r={4.5} />
              ))}
            </>
          )}
        </Chart>
      )}
      <p className="caption">{describeCurve(allowed.length, sizes.length)}</p>
    </Panel>
  );
}
