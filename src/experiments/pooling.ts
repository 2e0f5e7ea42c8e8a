import { deviation, mean } from 'd3-array';
import { scorableWindowsOf, subjectsNamed, type WindowSet } from '../signal/window-set.ts';
import { aucBySubject, type ClassCounts, countClasses, type SubjectAucs } from '../stats/auc.ts';
import { type Interval, tCritical } from '../stats/intervals.ts';

export interface Pooler {
  ids: string[];
  counts: ClassCounts[];
  /** Takes each group's logits, in the order of its scorable windows. */
  aucs(logits: readonly Float32Array[]): SubjectAucs;
}

/** Pools the scores of several groups of subjects, such as the folds' test subjects, into one AUC. */
export function pooler(windows: WindowSet, groups: readonly (readonly string[])[]): Pooler {
  const chosen = groups.flatMap((ids) => scorableWindowsOf(windows, subjectsNamed(windows, ids)));
  const present = [...new Set(chosen.map((window) => windows.subjects[window]))].sort((a, b) => a - b);
  const labels = chosen.map((window) => windows.labels[window]);
  const owners = chosen.map((window) => present.indexOf(windows.subjects[window]));
  const counts = countClasses(labels, owners, present.length);
  return {
    ids: present.map((subject) => windows.subjectIds[subject]),
    counts,
    aucs: (logits) => aucBySubject(Float32Array.from(logits.flatMap((own) => [...own])), labels, owners, counts),
  };
}

/** The jackknife is linear in these numbers, so their mean gives the interval of a mean AUC. */
export function meanAucs(all: readonly SubjectAucs[]): SubjectAucs {
  const column = (key: Exclude<keyof SubjectAucs, 'auc' | 'leftOut'>): Float64Array =>
    all[0][key].map((_, subject) => mean(all, (own) => own[key][subject]) ?? NaN);
  return {
    auc: mean(all, ({ auc }) => auc)!,
    positivePlacement: column('positivePlacement'),
    negativePlacement: column('negativePlacement'),
    withinAuc: column('withinAuc'),
  };
}

/** A mean over patients with Student's interval, kept between `least` and 1. */
export function meanInterval(values: readonly number[], least: number): Interval {
  const value = mean(values)!;
  const margin = (tCritical(values.length - 1) * (deviation(values) ?? 1)) / Math.sqrt(values.length);
  return { value, low: Math.max(least, value - margin), high: Math.min(1, value + margin) };
}
