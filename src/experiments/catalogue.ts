import { ALARM_EXPERIMENTS } from './alarms/catalogue.ts';
import { ARTIFACT_EXPERIMENTS } from './artifacts/catalogue.ts';
import { ONE_CLASS_EXPERIMENTS } from './one-class/catalogue.ts';
import type { Setup } from './one-class/setups.ts';
import { RANKING_EXPERIMENTS } from './rankings/catalogue.ts';
import type { Results } from './results.ts';

/** Each experiment by its name on the command line, with the result that it stores. */
export const EXPERIMENTS = {
  'rank-preservation': {
    result: 'rankPreservation',
    about: 'retrain random designs, and compare their order with the study’s',
  },
  searches: { result: 'searches', about: 'compare FETCH with searches that retrain at every step' },
  'paper-model': { result: 'paperModel', about: 'run the paper’s own model on the same folds' },
  retrain: { result: 'retrained', about: 'train one design from scratch, and keep its models' },
  ...ALARM_EXPERIMENTS,
  ...RANKING_EXPERIMENTS,
  ...ARTIFACT_EXPERIMENTS,
  ...ONE_CLASS_EXPERIMENTS,
} as const satisfies Record<string, { result: keyof Results; about: string }>;

export type ExperimentName = keyof typeof EXPERIMENTS;

/** An experiment takes those that apply to it, and has defaults for all but `electrodes`. */
export interface ExperimentOptions {
  sizes?: number[];
  designs?: number;
  seeds?: number;
  episodes?: number;
  electrodes?: string[];
  setups?: Setup[];
}

export const SEARCH_SETTINGS = { sizes: [2, 4, 8], picks: 5, randomDesigns: 100, affordableDesigns: 250 };
