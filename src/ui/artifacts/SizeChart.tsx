import { min, range } from 'd3-array';
import type { ReactElement } from 'react';
import { percent } from '../../experiments/alarms/describe.ts';
import { accuracyRange, formatKb, KB, MEMORIES } from '../../experiments/artifacts/describe.ts';
import type { ArtifactDetector } from '../../experiments/artifacts/results.ts';
import { Chart, type Point } from '../common/Chart.tsx';

type Budget = ArtifactDetector['curve'][number];

const placeOf = ({ modelBytes }: Budget): number => Math.log2(modelBytes / KB);

/** Held-out accuracy against the size of the trees, on an axis of doublings. */
export function SizeChart({ detector }: { detector: ArtifactDetector }): ReactElement {
  const { curve, baselineAccuracy, budgetKb, data } = detector;
  const points = curve.toSorted((a, b) => a.modelBytes - b.modelBytes);
  const trace = (key: 'accuracy' | 'accuracyLow' | 'accuracyHigh'): Point[] =>
    points.map((point) => [placeOf(point), 100 * point[key]]);
  const lowest = Math.min(
    baselineAccuracy,
    min(points, ({ accuracyLow }) => accuracyLow)!,
  );
  // The room below the lowest line is for the names of the memories.
  const [left, right, bottom] = [
    Math.min(-1, placeOf(points[0])) - 0.4,
    9.5,
    Math.max(0, 5 * Math.floor(20 * (lowest - 0.12 * (1 - lowest)) - 0.1)),
  ];
  const simulated = data.simulated ? ', simulated' : '';
  const [first, last] = [points[0], points.at(-1)!];
  return (
    <div className="figure size-chart">
      <Chart
        label={`Accuracy against size${simulated}: ${percent(first.accuracy)} at ${formatKb(first.modelBytes)}, and ${percent(last.accuracy)} at ${formatKb(last.modelBytes)}`}
        x={{
          domain: [left, right],
          title: 'Size of the trees (kB)',
          ticks: range(-1, 10, 2),
          format: (power) => `${2 ** power}`,
        }}
        y={{ domain: [bottom, 100], title: `Held-out accuracy (%)${simulated}` }}
      >
        {({ x, y, path }) => (
          <>
            <path className="band" d={path(...trace('accuracyHigh'), ...trace('accuracyLow').reverse())} />
            <path className="curve dashed" d={path([left, 100 * baselineAccuracy], [right, 100 * baselineAccuracy])} />
            <text x={x(left) + 4} y={y(100 * baselineAccuracy) - 5}>
              Always the commonest class
            </text>
            {MEMORIES.map(({ name, sizeKb }) => (
              <g key={name} transform={`translate(${x(Math.log2(sizeKb))})`}>
                <line className="memory" y1={y(bottom)} y2={y(100)} />
                <text x={-4} y={y(bottom) - 5} textAnchor="end">
                  {`${name}, ${sizeKb} kB`}
                </text>
              </g>
            ))}
            <path className="curve" d={path(...trace('accuracy'))} />
            {[
              ...points.filter((point) => point.budgetKb !== budgetKb),
              ...points.filter((point) => point.budgetKb === budgetKb),
            ].map((point) => (
              <circle
                key={point.budgetKb}
                className={point.budgetKb === budgetKb ? 'chosen' : 'point'}
                cx={x(placeOf(point))}
                cy={y(100 * point.accuracy)}
                r={point.budgetKb === budgetKb ? 5.5 : 2.5}
              >
                <title>{`${formatKb(point.modelBytes)}: ${percent(point.accuracy)} (${accuracyRange(point)})`}</title>
              </circle>
            ))}
          </>
        )}
      </Chart>
      <p className="caption">
        Each point has its own search and pruning, and the band is its 95% interval. The large dot is this detector’s
        budget. The lines are the two memories of the paper’s processor.
        {last.modelBytes < 0.9 * MEMORIES[1].sizeKb * KB && ' The curve ends where nothing is left to prune.'}
      </p>
    </div>
  );
}
