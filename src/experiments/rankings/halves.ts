import type { DatasetEntry } from '../../recordings/recording.ts';
import type { PlannedWindow } from '../../signal/window-plan.ts';

export interface Halves {
  events: number;
  /** Indices of windows: the earlier half, then the later one. */
  halves: [number[], number[]];
}

/**
 * Parts one person's windows at the onset of their middle seizure, so that no seizure is on both sides and each keeps
 * the background that follows it. Null unless both sides have both classes.
 */
export function halvesOf(
  entries: readonly DatasetEntry[],
  planned: readonly PlannedWindow[],
  own: readonly number[],
): Halves | null {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const pathOf = (window: number): string => entries[planned[window].entry].recording.path;
  const inTime = own.toSorted(
    (a, b) => compare(pathOf(a), pathOf(b)) || planned[a].onsetSeconds - planned[b].onsetSeconds,
  );
  const onsets = [...inTime.keys()].filter((place) => {
    const [{ label, entry, stretch }, before] = [planned[inTime[place]], planned[inTime[place - 1]]];
    return label === 1 && (before?.entry !== entry || before.stretch !== stretch);
  });
  if (onsets.length < 2) return null;
  const cut = onsets[onsets.length >> 1];
  const halves: Halves['halves'] = [inTime.slice(0, cut), inTime.slice(cut)];
  return halves.every((half) => half.some((window) => planned[window].label === 0))
    ? { events: onsets.length, halves }
    : null;
}
