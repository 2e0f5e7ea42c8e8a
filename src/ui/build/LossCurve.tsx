import { range } from 'd3-array';
import { type ReactElement, useId } from 'react';
import { DETECTOR_NAMES, type ShownCurve } from '../../experiments/tolerance/describe.ts';
import { DETECTORS, MOST_LOSS } from '../../experiments/tolerance/results.ts';
import { Chart, type Point } from '../common/Chart.tsx';

/** All curves share this scale, so that they can be compared and the limit stays clear of zero. */
const LOSSES: [number, number] = [-0.03, 0.1];
const MARGIN = { left: 32, right: 4, top: 8, bottom: 20 };
/** The band of a lone point needs some width, in steps between levels. */
const LONE_WIDTH = 0.06;

/** The AUC lost at each level of one kind of damage. Levels are evenly spaced, from the mildest. */
export function LossCurve({ curve: { title, unit, points } }: { curve: ShownCurve }): ReactElement {
  const clip = useId();
  const estimated = points.filter(({ fidelity }) => fidelity !== undefined).length;
  const readings = DETECTORS.map(
    (own) =>
      `${DETECTOR_NAMES[own]}: ${points.map((point) => `${point[own].value.toFixed(3)} at ${point.level}`).join(', ')}.`,
  );
  const edge = (detector: (typeof DETECTORS)[number], end: 'value' | 'low' | 'high'): Point[] =>
    points.flatMap((point, step) =>
      (points.length > 1 ? [0] : [-LONE_WIDTH, LONE_WIDTH]).map((aside): Point => [step + aside, point[detector][end]]),
    );
  return (
    <figure className="loss-curve">
      <figcaption>
        {title}
        {unit !== 'bits' && <span className="muted">, {unit}</span>}
      </figcaption>
      {points.length === 0 ? (
        <p className="caption">These recordings cannot tell.</p>
      ) : (
        <Chart
          label={`AUC lost. ${title}, in ${unit}. ${readings.join(' ')}`}
          margin={MARGIN}
          x={{
            domain: [-0.4, points.length - 0.6],
            ticks: range(points.length),
            format: (step) => `${points[step].level}`,
          }}
          y={{ domain: LOSSES, ticks: [0, MOST_LOSS, LOSSES[1]], format: String }}
        >
          {({ x, y, path }) => (
            <>
              <clipPath id={clip}>
                <rect y={y(LOSSES[1])} width={x.range()[1]} height={y(LOSSES[0]) - y(LOSSES[1])} />
              </clipPath>
              <path className="curve dashed" d={path(...x.domain().map((step): Point => [step, MOST_LOSS]))} />
              {estimated > 0 && (
                <text x={x.range()[0] + 2} y={y(LOSSES[1]) + 14}>
                  {estimated < points.length && 'hollow: '}estimated
                </text>
              )}
              {DETECTORS.toReversed().map((own) => (
                <g key={own} className={own}>
                  <g clipPath={`url(#${clip})`}>
                    <path className="band" d={path(...edge(own, 'low'), ...edge(own, 'high').reverse())} />
                    <path className="curve" d={path(...edge(own, 'value'))} />
                  </g>
                  {points.map(({ [own]: { value }, fidelity }, step) => {
                    const className = fidelity === undefined ? 'mark' : 'mark hollow';
                    const shown = Math.max(LOSSES[0], Math.min(LOSSES[1], value));
                    const tip = 6 * Math.sign(shown - value);
                    return tip === 0 ? (
                      <circle key={step} className={className} cx={x(step)} cy={y(value)} r={2.5} />
                    ) : (
                      <path key={step} className={className} d={`M${x(step) - 3.5} ${y(shown)}h7l-3.5 ${tip}z`} />
                    );
                  })}
                </g>
              ))}
            </>
          )}
        </Chart>
      )}
    </figure>
  );
}
