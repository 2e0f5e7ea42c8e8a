import { range } from 'd3-array';

export const FOLDS = 6;
/** Of each class in a person: two for every fold to test. */
export const FEWEST_WINDOWS = 2 * FOLDS;
/** The share of its own training windows that a one-class detector accepts. */
export const ACCEPTED_SHARE = 0.9;

export const METHODS = ['usad', 'usad-tuned', 'distance', 'forest', 'boosting'] as const;
export type Method = (typeof METHODS)[number];

/** `[TP, FN, FP, TN]`: the windows of class 1 that were called 1 and 0, then those of class 0 that were called 1 and 0. */
export type Confusion = [number, number, number, number];

/** One person's windows of class 0 and of class 1. */
export type ByClass = [number[], number[]];

/** Each class's windows, which must be in order of time, are cut into six runs. A fold tests one run of each. */
export function splitInTime(windows: ByClass, fold: number): { train: ByClass; test: ByClass } {
  const side = (tested: boolean): ByClass =>
    windows.map((own) => own.filter((_, i) => (Math.floor((i * FOLDS) / own.length) === fold) === tested)) as ByClass;
  return { train: side(false), test: side(true) };
}

/** At most `count` of the items, evenly spaced. */
export function evenly<T>(items: readonly T[], count: number): T[] {
  const kept = Math.min(count, items.length);
  return range(kept).map((i) => items[Math.floor(((i + 0.5) * items.length) / kept)]);
}

/** The same counts with `positive` as class 1. */
export function confusionFor(confusion: Confusion, positive: 0 | 1): Confusion {
  return positive ? confusion : (confusion.toReversed() as Confusion);
}

/** Ferrari et al. (2021), eq. 3. */
export function fScore([truePositives, falseNegatives, falsePositives]: Confusion): number {
  return (2 * truePositives) / (2 * truePositives + falseNegatives + falsePositives);
}
