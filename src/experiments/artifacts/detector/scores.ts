import { range, sum } from 'd3-array';
import { type Interval, tCritical } from '../../../stats/intervals.ts';
import type { Labelled } from './search.ts';

/** Over every output of every window. Class 0 is clean. A share is null where it has no denominator. */
export interface ArtifactScores {
  accuracy: number;
  accuracyLow: number;
  accuracyHigh: number;
  /** Of the artifact class if there are two, and else each class's weighted by its size, as in the paper. */
  f1: number;
  /** The share of artifacts that are called an artifact of any kind. */
  sensitivity: number | null;
  specificity: number | null;
  /** What always answering with the commonest class would score. */
  baselineAccuracy: number;
}

/**
 * Wilson's interval, for as many independent windows as the spread between the units is worth and never more than there
 * are, with Student's t for the few units (after Korn and Graubard 1998). The spread is the jackknife's.
 */
export function shareInterval(units: readonly { right: number; windows: number }[]): Interval {
  const [right, windows] = [sum(units, (unit) => unit.right), sum(units, (unit) => unit.windows)];
  const [value, count] = [right / windows, units.length];
  if (count < 2) return { value, low: 0, high: 1 };
  const without = units.map((unit) => (right - unit.right) / (windows - unit.windows));
  const mean = sum(without) / count;
  const variance = ((count - 1) / count) * sum(without, (share) => (share - mean) ** 2);
  const worth = variance > 0 ? Math.min(windows, (value * (1 - value)) / variance) : windows;
  const pull = tCritical(count - 1) ** 2 / worth;
  const margin = Math.sqrt(pull * value * (1 - value) + pull ** 2 / 4);
  const end = (sign: number): number => (value + pull / 2 + sign * margin) / (1 + pull);
  return { value, low: Math.max(0, end(-1)), high: Math.min(1, end(1)) };
}

export function scoreAnswers(
  { labels, outputs, classes, units }: Omit<Labelled, 'table'>,
  answers: Uint8Array,
): ArtifactScores {
  const [actual, called, agreed] = range(3).map(() => new Float64Array(classes));
  const byUnit = new Map<number, { right: number; windows: number }>();
  let flagged = 0;
  labels.forEach((label, cell) => {
    const answer = answers[cell];
    actual[label]++;
    called[answer]++;
    agreed[label] += +(answer === label);
    flagged += +(label > 0 && answer > 0);
    const unit = units[Math.floor(cell / outputs)];
    const own = byUnit.get(unit) ?? byUnit.set(unit, { right: 0, windows: 0 }).get(unit)!;
    own.right += +(answer === label) / outputs;
    own.windows += 1 / outputs;
  });
  const cells = labels.length;
  const { low, high } = shareInterval([...byUnit.values()]);
  const f1Of = (label: number): number => (2 * agreed[label]) / (actual[label] + called[label]) || 0;
  return {
    accuracy: sum(agreed) / cells,
    accuracyLow: low,
    accuracyHigh: high,
    f1: classes === 2 ? f1Of(1) : sum(range(classes), (label) => actual[label] * f1Of(label)) / cells,
    sensitivity: actual[0] < cells ? flagged / (cells - actual[0]) : null,
    specificity: actual[0] > 0 ? agreed[0] / actual[0] : null,
    baselineAccuracy: Math.max(...actual) / cells,
  };
}
