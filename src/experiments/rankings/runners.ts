import type { Lab } from '../lab.ts';
import type { Results } from '../results.ts';
import { cohortOf } from './cohort.ts';
import { eegnetRanking } from './eegnet-ranking.ts';
import { forestRanking } from './forest-ranking.ts';
import { singlePatients } from './single-patients.ts';

export const RANKING_RUNNERS = {
  'forest-ranking': (lab: Lab): Promise<Results['forestRanking']> =>
    forestRanking(cohortOf(lab), lab.study.provenance.protocol),
  'eegnet-ranking': (lab: Lab): Promise<Results['eegnetRanking']> =>
    eegnetRanking(cohortOf(lab), lab.study.provenance.protocol),
  'single-patients': singlePatients,
};
