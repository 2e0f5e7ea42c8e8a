import { fixed, tableOf, withInterval } from '../../study/query/table.ts';
import { defineExperiment, sizesOption } from '../experiment.ts';
import { QUOTED } from '../quoted.ts';
import { SEARCHES } from './results.ts';

export const searchesExperiment = defineExperiment({
  name: 'searches',
  title: 'Does it pick as well as searches that retrain?',
  about: 'Compares FETCH with searches that retrain at every step.',
  options: { sizes: sizesOption('the electrode counts to test (default: 2,4,8)') },
  result: SEARCHES,
  run: async (lab, options) => (await import('./run.ts')).compareSearches(lab, options),
  tables: ({ cells }) => [
    tableOf(
      'Searches',
      cells,
      {
        Method: ({ method }) => method,
        Electrodes: ({ size }) => size,
        'Test AUC of the top five': ({ auc }) => withInterval(auc),
        'Minus FETCH': ({ difference }) => withInterval(difference),
        Models: ({ models }) => models,
        Seconds: ({ seconds, extrapolated }) => `${seconds.toFixed(1)}${extrapolated ? ' (extrapolated)' : ''}`,
        Quoted: ({ method, size }) =>
          fixed(QUOTED.searches.find((own) => own.method === method && own.size === size)?.auc, 3),
      },
      [QUOTED.source],
    ),
  ],
});

export default [searchesExperiment];
