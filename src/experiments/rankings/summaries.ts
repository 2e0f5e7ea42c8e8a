import type { Interval } from '../../stats/intervals.ts';
import type { Study } from '../../study/study.ts';
import { meanInterval } from '../pooling.ts';
import { EEGNET_RANKING, FOREST_RANKING, type ForestRanking, type PatientDesigns } from './results.ts';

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
export function patientForestSummary({ patientSets, patients }: ForestRanking): {
  patients: number;
  kept: Contrast[];
} {
  const aucs = patients.flatMap(({ auc }) => (auc ? [auc] : []));
  return { patients: aucs.length, kept: contrasts(patientSets, aucs) };
}

export function ownDesignSummary({ patients }: PatientDesigns[number]): Contrast[] {
  return contrasts(
    ['The cohort’s pick', 'Their own design'],
    patients.map(({ cohortAuc, ownAuc }) => [cohortAuc, ownAuc]),
  );
}

export function describeThinning({ used, available }: ForestRanking['windows']): string[] {
  const [some, all] = [used, available].map((count) => count.toLocaleString('en'));
  return used < available
    ? [`The ranking read ${some} of the ${all} windows, sampled within each subject and class.`]
    : [];
}

export const AGAINST_REFERENCE = 'The other methods read each electrode against the recorded reference.';

/** What the study's rankings read, where that is not all of its windows and its own channels. Both read the same. */
export function rankingNotes(study: Study): string[] {
  const result = FOREST_RANKING.of(study) ?? EEGNET_RANKING.of(study);
  return result ? [...(result.electrodes ? [AGAINST_REFERENCE] : []), ...describeThinning(result.windows)] : [];
}
