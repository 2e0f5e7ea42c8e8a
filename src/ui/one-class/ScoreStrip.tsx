import { scaleLinear } from 'd3-scale';
import type { ReactElement } from 'react';
import type { MethodScores } from '../../experiments/one-class/comparison.ts';

const WIDTH = 240;
const xOf = (from: number): ((value: number) => number) => scaleLinear([from, 1], [10, WIDTH - 10]).clamp(true);

export function StripAxis({ from }: { from: number }): ReactElement {
  const x = xOf(from);
  return (
    <svg className="score-strip" width={WIDTH} height={12} aria-hidden>
      {scaleLinear([from, 1], [0, 1])
        .ticks(5)
        .map((tick) => (
          <text key={tick} x={x(tick)} y={10} textAnchor="middle">
            {tick.toFixed(1)}
          </text>
        ))}
    </svg>
  );
}

interface Props {
  scores: MethodScores;
  /** Where the axis starts. */
  from: number;
  chance: number;
}

/** Each person's F-score, their mean with its interval, and the score of always saying yes. */
export function ScoreStrip({ scores: { fScore, fScoreBySubject }, from, chance }: Props): ReactElement {
  const x = xOf(from);
  const label = `F-score of each person: ${fScoreBySubject.map((value) => value.toFixed(2)).join(', ')}`;
  return (
    <svg className="score-strip" width={WIDTH} height={60} role="img" aria-label={label}>
      <title>{label}</title>
      <path className="chance" d={`M${x(chance)} 0v60`} />
      {fScoreBySubject.length > 1 && (
        <>
          <path className="interval" d={`M${x(fScore.low)} 22H${x(fScore.high)}`} />
          {fScoreBySubject.map((value, subject) => (
            <circle key={subject} className="person" cx={x(value)} cy={36} r={2.75} />
          ))}
        </>
      )}
      <circle className="mean" cx={x(fScore.value)} cy={22} r={4.5} />
    </svg>
  );
}
