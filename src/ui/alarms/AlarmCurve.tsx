import { max, range } from 'd3-array';
import { type ReactElement, useMemo } from 'react';
import type { Alarm } from '../../experiments/alarms/events/alarm.ts';
import type { EventScores, RulesName } from '../../experiments/alarms/events/scoring.ts';
import { Chart, linePath } from '../common/Chart.tsx';

/** Scores are near -1 at the background's prototype and 1 at the seizures', so these reach past both. */
export const SHIFTS = range(-30, 31).map((step) => step / 20);

const pointOf = ({ falseAlarmsPer24Hours, falsePositives, sensitivity }: EventScores): [number, number] => [
  falseAlarmsPer24Hours ?? falsePositives,
  100 * (sensitivity ?? 0),
];

export function AlarmCurve({
  alarm,
  rules,
  scores,
}: {
  alarm: Alarm;
  rules: RulesName;
  scores: EventScores;
}): ReactElement {
  const points = useMemo(() => SHIFTS.map((shift) => pointOf(alarm.scores(rules, shift))), [alarm, rules]);
  const [now, chosen] = [pointOf(scores), points[SHIFTS.indexOf(0)]];
  return (
    <div className="figure">
      <Chart
        label="Sensitivity against false alarms, as the threshold moves"
        xDomain={[0, Math.max(5, 1.05 * max(points, ([alarms]) => alarms)!)]}
        yDomain={[0, 100]}
        xTitle={scores.falseAlarmsPer24Hours === null ? 'False alarms, counted' : 'False alarms in 24 h'}
        yTitle="Seizures found (%)"
      >
        {(x, y) => (
          <>
            <path className="curve" d={linePath(points, x, y)} />
            <circle className="validated" cx={x(chosen[0])} cy={y(chosen[1])} r={8} />
            <circle className="chosen" cx={x(now[0])} cy={y(now[1])} r={5.5} />
          </>
        )}
      </Chart>
      <p className="caption">
        The dot is the slider’s threshold, and the ring the one chosen on other subjects. At low thresholds detections
        run together, so their count can fall while specificity does too.
      </p>
    </div>
  );
}
