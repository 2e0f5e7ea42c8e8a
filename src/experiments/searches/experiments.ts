import { changeRange } from '../../study/query/answers.ts';
import { fixed, tableOf, withInterval } from '../../study/query/table.ts';
import { defineExperiment, sizesOption } from '../experiment.ts';
import { QUOTED } from '../quoted.ts';
import { SEARCHES, searchTitle } from './results.ts';

export const searchesExperiment = defineExperiment({
  name: 'searches',
  title: 'Would a slower search find better designs?',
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
  chart: ({ cells }) => ({
    title: 'AUC gained over the study’s one model',
    none: 0,
    rows: cells
      .toSorted((a, b) => a.size - b.size)
      .flatMap(({ method, size, difference }) =>
        difference ? [[`${searchTitle(method)}, ${size} electrodes`, difference]] : [],
      ),
  }),
  answer({ cells }) {
    const differences = cells.flatMap(({ difference }) => difference ?? []);
    if (differences.length === 0) return ['Cannot tell.', 'No search found a design of these sizes.'];
    const ahead = differences.filter(({ low }) => low > 0).length;
    const behind = differences.filter(({ high }) => high < 0).length;
    return [
      ahead === 0 ? 'Not clearly.' : ahead === differences.length ? 'Yes.' : 'Sometimes.',
      `Searches that retrain lead clearly in ${ahead} of ${differences.length} comparisons and trail in ${behind}, with changes in AUC of ${changeRange(differences.map(({ value }) => value))}.`,
    ];
  },
});

export default [searchesExperiment];
