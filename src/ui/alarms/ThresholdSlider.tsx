import { minIndex } from 'd3-array';
import type { ReactElement } from 'react';
import { taskOf } from '../../tasks/tasks.ts';
import { choose, useChoices } from '../state/history.ts';
import { useStudy } from '../state/studies.ts';

/** In percent of the time without an event. */
export const LEVELS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 3, 5, 7, 10, 15, 20];

/** Moves every device's threshold to one false-alarm level. */
export function ThresholdSlider({ label = 'Threshold' }: { label?: string }): ReactElement {
  const { level } = useChoices();
  const { one } = taskOf(useStudy()!.provenance).nouns;
  const secondsAnHour = 36 * level;
  const duration = secondsAnHour < 60 ? `${+secondsAnHour.toFixed(1)} s` : `${+(secondsAnHour / 60).toFixed(1)} min`;
  const text = `false alarms in ${level}% of the time without ${/^[aeiou]/.test(one) ? 'an' : 'a'} ${one}, or ${duration} an hour`;
  return (
    <label className="threshold screen-only">
      <span>
        <b>Threshold:</b> {text}
      </span>
      <span className="row caption">
        Fewer false alarms
        <input
          type="range"
          aria-label={label}
          aria-valuetext={text}
          max={LEVELS.length - 1}
          value={minIndex(LEVELS, (own) => Math.abs(own - level))}
          onChange={({ target }) => choose({ level: LEVELS[target.valueAsNumber] }, 'level')}
        />
        Fewer missed
      </span>
    </label>
  );
}
