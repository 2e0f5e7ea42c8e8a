import { max, mean } from 'd3-array';
import type { ReactElement } from 'react';
import { Chart, type Point } from './Chart.tsx';

const SMOOTHING = 25;
const MOST_POINTS = 300;

/** Each model's training loss, as a running mean, because every episode has another design. */
export function LossChart({
  losses,
  episodes,
}: {
  losses: readonly (readonly number[] | undefined)[];
  episodes: number;
}): ReactElement {
  const longest = Math.max(1, episodes, max(losses, (own) => own?.length) ?? 0);
  const step = Math.ceil(longest / MOST_POINTS);
  const curves = losses.map((own = []) =>
    own.flatMap((_, i): Point[] =>
      i % step === 0 ? [[i + 1, mean(own.slice(Math.max(0, i - Math.max(SMOOTHING, step)), i + 1))!]] : [],
    ),
  );
  const highest = Math.max(0.75, max(curves.flat(), ([, loss]) => loss) ?? 0);
  return (
    <Chart
      label="Training loss of each model, by episode"
      x={{ domain: [0, longest], title: 'Episode' }}
      y={{ domain: [0, highest], title: 'Cross-entropy' }}
    >
      {({ x, y, path }) => (
        <>
          <path d={path([0, Math.LN2], [longest, Math.LN2])} className="curve dashed" />
          <text x={x(longest)} y={y(Math.LN2) - 4} textAnchor="end">
            guessing
          </text>
          {curves.map(
            (curve, model) => curve.length > 0 && <path key={model} className="curve loss" d={path(...curve)} />,
          )}
        </>
      )}
    </Chart>
  );
}
