export const RANKING_EXPERIMENTS = {
  'forest-ranking': {
    result: 'forestRanking',
    about: 'rank channels by a random forest, and score the top 10 and top 6',
  },
  'eegnet-ranking': { result: 'eegnetRanking', about: 'rank channels by an EEGNet trained on each one alone' },
  'single-patients': {
    result: 'singlePatients',
    about: 'compare each person’s own best design with the cohort’s pick',
  },
} as const;
