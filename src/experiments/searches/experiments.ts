import { changeRange } from '../../study/query/answers.ts';
import { judge } from '../../study/query/judge.ts';
import { fixed, tableOf, withInterval } from '../../study/query/table.ts';
import type { Study } from '../../study/study.ts';
import { answerBetter, type Claims, claimsOf } from '../claims.ts';
import { defineExperiment, sizesOption } from '../experiment.ts';
import { FETCH_PAPER, QUOTED } from '../quoted.ts';
import { SEARCH_SETTINGS, type Searches, SEARCHES, searchTitle } from './results.ts';

function gainsOf({ cells }: Searches, study: Study): Claims {
  const compared = cells.filter(({ difference }) => difference).sort((a, b) => a.size - b.size);
  return claimsOf(
    {
      title: 'AUC gained over the study’s one model',
      rows: compared.map(({ method, size, difference }) => [`${searchTitle(method)}, ${size} electrodes`, difference!]),
    },
    (gain, tries) => judge(study, gain, { tries, training: 'apart' }),
  );
}

export const searchesExperiment = defineExperiment({
  name: 'searches',
  title: 'Would a slower search find better designs?',
  about: 'Compares FETCH with searches that retrain at every step.',
  paper: FETCH_PAPER,
  options: { sizes: sizesOption('the electrode counts to test (default: 2,4,8)') },
  result: SEARCHES,
  run: async (lab, options) => (await import('./run.ts')).compareSearches(lab, options),
  tables: ({ cells, splits }) => [
    tableOf(
      'Searches',
      cells,
      {
        Method: ({ method }) => searchTitle(method),
        Electrodes: ({ size }) => size,
        'Test AUC of the top five': ({ auc }) => withInterval(auc),
        'Minus FETCH': ({ difference }) => withInterval(difference),
        Models: ({ models }) => models,
        Seconds: ({ seconds, extrapolated }) => `${seconds.toFixed(1)}${extrapolated ? ' (extrapolated)' : ''}`,
        Quoted({ method, size }) {
          const own = QUOTED.searches.find((other) => other.method === method && other.size === size);
          return own
            ? `${own.auc ? `${fixed(own.auc, 3)} ± ${fixed(own.margin, 3)}` : 'not run'}, ${own.hours} h`
            : '-';
        },
      },
      [
        `Each method picks its top ${SEARCH_SETTINGS.picks} on validation subjects, and these are retrained and scored on test subjects, over ${splits} ${splits === 1 ? 'split' : 'splits'}. The random search tries ${SEARCH_SETTINGS.randomDesigns} designs. Models and seconds are for one split on one core, and FETCH’s one model serves all sizes.`,
        QUOTED.source,
      ],
    ),
  ],
  chart: (searches, study) => gainsOf(searches, study).chart,
  answer(searches, study) {
    const gains = gainsOf(searches, study);
    const values = gains.chart.rows.map(([, { value }]) => value);
    if (values.length === 0) return ['Cannot tell.', 'No search found a design of these sizes.'];
    return [
      answerBetter(gains),
      `Searches that retrain lead clearly in ${gains.named('better').length} of ${values.length} comparisons and trail in ${gains.named('worse').length}, with changes in AUC of ${changeRange(values)}.`,
    ];
  },
});

export default [searchesExperiment];
