import { deviation, mean } from 'd3-array';
import { type Interval, tCritical } from '../../stats/intervals.ts';
import type { Study } from '../../study/study.ts';
import { resultOf, type Results } from '../results.ts';

/** Figures from Maher et al., section 4.1. */
export const QUOTED_RANKINGS = {
  source: 'Quoted from Maher et al.: other recordings (EPILEPSIAE, 30 adults) and another detector.',
  kept: [
    { name: 'All 19', auc: 0.9803 },
    { name: 'Top 10', auc: 0.9157 },
    { name: 'Top 6', auc: 0.9225 },
  ],
};

/** The AUC of one choice of channels or electrodes, and that minus the AUC of the first in its table. */
export interface Contrast {
  name: string;
  auc: Interval;
  difference: Interval;
}

/** A mean over patients with Student's interval, kept between `least` and 1. */
export function meanInterval(values: readonly number[], least: number): Interval {
  const value = mean(values)!;
  const margin = (tCritical(values.length - 1) * (deviation(values) ?? 1)) / Math.sqrt(values.length);
  return { value, low: Math.max(least, value - margin), high: Math.min(1, value + margin) };
}

/** `aucs` is `[patients, names]`. */
function contrasts(names: readonly string[], aucs: readonly number[][]): Contrast[] {
  if (aucs.length === 0) return [];
  return names.map((name, i) => ({
    name,
    auc: meanInterval(
      aucs.map((own) => own[i]),
      0,
    ),
    difference: meanInterval(
      aucs.map((own) => own[i] - own[0]),
      -1,
    ),
  }));
}

/** What a patient's own forest keeps on fewer channels. */
export function patientForestSummary({ patientSets, patients }: Results['forestRanking']): {
  patients: number;
  kept: Contrast[];
} {
  const aucs = patients.flatMap(({ auc }) => (auc ? [auc] : []));
  return { patients: aucs.length, kept: contrasts(patientSets, aucs) };
}

export function ownDesignSummary({ patients }: Results['singlePatients'][number]): Contrast[] {
  return contrasts(
    ['The cohort’s pick', 'Their own design'],
    patients.map(({ cohortAuc, ownAuc }) => [cohortAuc, ownAuc]),
  );
}

export function describeThinning({ used, available }: Results['forestRanking']['windows']): string[] {
  const [some, all] = [used, available].map((count) => count.toLocaleString('en'));
  return used < available
    ? [`The ranking read ${some} of the ${all} windows, sampled within each subject and class.`]
    : [];
}

/** Says so if the study's rankings read only some of its windows. Both read the same ones. */
export function rankingNotes(study: Study): string[] {
  const result = resultOf(study, 'forestRanking') ?? resultOf(study, 'eegnetRanking');
  return result ? describeThinning(result.windows) : [];
}
