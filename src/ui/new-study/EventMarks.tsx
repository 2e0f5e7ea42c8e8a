import { least } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { type CSSProperties, type KeyboardEvent, type PointerEvent, type ReactElement, useState } from 'react';
import type { Span } from '../../recordings/recording.ts';
import { endOf } from '../../recordings/spans.ts';
import { inHundredths, type Part, shifted, spanBetween } from './event-spans.ts';
import type { Marking } from './marking.ts';
import { LABEL_WIDTH } from './TraceChart.tsx';

/** A press that moves less than this is a click, and a click reaches an event that is this near. */
const SLACK_PIXELS = 5;
const MOST_SHOWN = 100;

/** A press, on a part of the chosen event or else on the traces. `toSeconds` is set once it is a drag. */
interface Press {
  part: Part | undefined;
  fromSeconds: number;
  toSeconds?: number;
}

/** Lies over the traces. A drag marks an event, or moves or resizes the chosen one, and so do the arrow keys. */
export function EventMarks({ marking, span }: { marking: Marking; span: Span }): ReactElement {
  const { events, chosen, durationSeconds } = marking;
  const [press, setPress] = useState<Press | null>(null);
  const percent = scaleLinear([span.onsetSeconds, endOf(span)], [0, 100]).clamp(true);
  const placeOf = (own: Span): CSSProperties => ({
    left: `${percent(own.onsetSeconds)}%`,
    width: `${percent(endOf(own)) - percent(own.onsetSeconds)}%`,
  });
  const overlaps = (own: Span, from: number, to = from): boolean => own.onsetSeconds <= to && endOf(own) >= from;
  const inView = (own: Span): boolean => overlaps(own, span.onsetSeconds, endOf(span));
  const shown = [...events.keys()]
    .filter((index) => index === chosen || inView(events[index]))
    .filter((index, place) => index === chosen || place < MOST_SHOWN);

  function pointed({ clientX, currentTarget }: PointerEvent): { seconds: number; slackSeconds: number } {
    const { left, width } = currentTarget.getBoundingClientRect();
    return {
      seconds: percent.invert((100 * (clientX - left)) / width),
      slackSeconds: (SLACK_PIXELS * span.durationSeconds) / width,
    };
  }

  function dragged({ part, fromSeconds, toSeconds }: Press): Span | null {
    if (toSeconds === undefined) return null;
    return part
      ? shifted(events[chosen!], part, toSeconds - fromSeconds, durationSeconds)
      : spanBetween(fromSeconds, toSeconds, durationSeconds);
  }

  function onPointerDown(event: PointerEvent<HTMLElement>): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    setPress({ part: (event.target as HTMLElement).dataset.part as Part, fromSeconds: pointed(event).seconds });
  }

  function followed(from: Press, event: PointerEvent): Press {
    const { seconds, slackSeconds } = pointed(event);
    const isDrag = from.toSeconds !== undefined || Math.abs(seconds - from.fromSeconds) > slackSeconds;
    return isDrag ? { ...from, toSeconds: seconds } : from;
  }

  function onPointerUp(event: PointerEvent): void {
    if (!press) return;
    setPress(null);
    const made = dragged(followed(press, event));
    if (made) return press.part ? marking.change(chosen!, made) : marking.add(made);
    // Of events that lie over each other, only the shortest cannot be reached elsewhere.
    const { seconds, slackSeconds } = pointed(event);
    const near = shown.filter((index) => overlaps(events[index], seconds - slackSeconds, seconds + slackSeconds));
    const hit = least(near, (index) => events[index].durationSeconds) ?? null;
    marking.choose(hit === chosen ? null : hit);
    if (hit !== null && hit !== chosen) marking.focus('mark');
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>, index: number): void {
    if (press && event.key !== 'Escape') return;
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (direction && !event.altKey && !event.metaKey) {
      const moved = shifted(
        events[index],
        event.shiftKey ? 'end' : 'whole',
        (direction * span.durationSeconds) / 100,
        durationSeconds,
      );
      marking.change(index, moved);
      marking.reveal(
        event.shiftKey ? endOf(moved) : Math.min(endOf(moved), Math.max(moved.onsetSeconds, span.onsetSeconds)),
      );
    } else if (event.key === 'Delete' || event.key === 'Backspace') {
      event.currentTarget.closest<HTMLElement>('.trace-box')?.focus();
      marking.remove(index);
    } else if (event.key === 'Escape') {
      if (press) setPress(null);
      else marking.choose(null);
    } else if (event.key === 'Enter' || event.key === ' ') {
      marking.choose(index);
      marking.focus('label');
    } else return;
    event.preventDefault();
  }

  const live = press && dragged(press);
  return (
    <div
      className="event-marks"
      style={{ left: LABEL_WIDTH }}
      {...{ onPointerDown, onPointerUp }}
      onPointerMove={(event) => press && setPress(followed(press, event))}
      onPointerCancel={() => setPress(null)}
    >
      {shown.map((index) => {
        const event = index === chosen && live && press.part ? live : events[index];
        const isChosen = index === chosen && inView(event) && !(live && !press.part);
        return (
          <button
            key={index}
            ref={index === chosen ? marking.focusRef('mark') : undefined}
            type="button"
            className={isChosen ? 'event-mark chosen' : 'event-mark'}
            style={placeOf(event)}
            data-part="whole"
            aria-label={`${events[index].label}, from ${inHundredths(event.onsetSeconds)} s for ${inHundredths(event.durationSeconds)} s`}
            aria-pressed={index === chosen}
            onKeyDown={(key) => onKeyDown(key, index)}
            // A screen reader's press comes as a click without a pointer.
            onClick={({ detail }) => detail === 0 && marking.choose(index)}
          >
            {isChosen && event.durationSeconds > 0 && event.onsetSeconds >= span.onsetSeconds && (
              <span data-part="start" />
            )}
            {isChosen && event.durationSeconds > 0 && endOf(event) <= endOf(span) && <span data-part="end" />}
          </button>
        );
      })}
      {live && !press.part && <div className="event-mark chosen" style={placeOf(live)} />}
    </div>
  );
}
