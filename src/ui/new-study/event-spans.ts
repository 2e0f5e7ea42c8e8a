import type { Span } from '../../recordings/recording.ts';
import { endOf } from '../../recordings/spans.ts';

export const SHORTEST_SECONDS = 0.1;

export type Part = 'whole' | 'start' | 'end';

export const inHundredths = (seconds: number): number => Math.round(seconds * 100) / 100;

/** A span with one edge or both moved, as far as the recording allows. A marker without a length stays one if it moves. */
export function shifted(span: Span, part: Part, bySeconds: number, recordingSeconds: number): Span {
  const [start, end, last] = [span.onsetSeconds, endOf(span), Math.floor(recordingSeconds * 100) / 100];
  const within = (seconds: number, least: number, most: number): number =>
    inHundredths(Math.max(least, Math.min(most, seconds + bySeconds)));
  if (part === 'whole')
    return { onsetSeconds: within(start, 0, last - span.durationSeconds), durationSeconds: span.durationSeconds };
  const onsetSeconds = part === 'start' ? within(start, 0, end - SHORTEST_SECONDS) : start;
  const endSeconds = part === 'end' ? within(end, start + SHORTEST_SECONDS, last) : end;
  return { onsetSeconds, durationSeconds: inHundredths(endSeconds - onsetSeconds) };
}

/** The span from one time to another, in either order, cut to the recording. Null if too little is left. */
export function spanBetween(a: number, b: number, recordingSeconds: number): Span | null {
  const onsetSeconds = inHundredths(Math.max(0, Math.min(a, b)));
  const durationSeconds = inHundredths(Math.min(recordingSeconds, Math.max(a, b)) - onsetSeconds);
  return durationSeconds >= SHORTEST_SECONDS ? { onsetSeconds, durationSeconds } : null;
}
