import type { Span } from '../../recordings/recording.ts';
import { endOf } from '../../recordings/spans.ts';
import { detect } from '../../detector/events/detection.ts';

export interface Veto {
  /** For each second from the start of the recording, 1 if it was flagged as an artifact. */
  flags: ArrayLike<number>;
  /** A step is vetoed when so many seconds are flagged in the window that ends with it. */
  flaggedSeconds: number;
  windowSeconds: number;
  stepSeconds: number;
}

/**
 * Holds each alarm back until it has lasted `minimumSeconds` without a veto, and drops it if it never does. An alarm that
 * has sounded runs on, so a veto cannot break one into several. It looks only back, as a worn device must.
 */
export function vetoAlarms(
  alarms: readonly Span[],
  { flags, flaggedSeconds, windowSeconds, stepSeconds }: Veto,
  minimumSeconds: number,
): Span[] {
  return alarms.flatMap((alarm) => {
    const scores = Array.from({ length: Math.round(alarm.durationSeconds / stepSeconds) }, (_, step) => {
      const end = Math.round(alarm.onsetSeconds + (step + 1) * stepSeconds);
      let flagged = 0;
      for (let second = Math.max(0, end - windowSeconds); second < end; second++) flagged += flags[second];
      return +(flagged < flaggedSeconds);
    });
    const [free] = detect({ onsetSeconds: alarm.onsetSeconds, stepSeconds, scores }, 1, minimumSeconds);
    return free ? { onsetSeconds: free.onsetSeconds, durationSeconds: endOf(alarm) - free.onsetSeconds } : [];
  });
}
