import { type Answer, changeRange, figure } from '../../study/query/answers.ts';
import { judge, NEGLIGIBLE_AUC } from '../../study/query/judge.ts';
import { fixed, tableOf, withInterval } from '../../study/query/table.ts';
import type { ValueOf } from '../../study/schemas.ts';
import type { Study } from '../../study/study.ts';
import { type Claims, claimsOf } from '../claims.ts';
import { countOption, defineExperiment, sizesOption } from '../experiment.ts';
import { MAX_HZ, MUSCLE_HZ } from './results.ts';

const changesOf = ({ maxHz, sizes }: ValueOf<typeof MAX_HZ>, study: Study): Claims =>
  claimsOf(
    {
      title: `Change in AUC without frequencies above ${maxHz} Hz`,
      rows: sizes.map(({ size, change }) => [`${size} electrodes`, change]),
    },
    (change, tries) => judge(study, change, { tries, training: 'apart', margin: NEGLIGIBLE_AUC }),
  );

/** To find no clear loss does not show that there is none: for that, every size must do as well. */
function answerMuscle(result: ValueOf<typeof MAX_HZ>, study: Study): Answer {
  const { chart, named, undecided } = changesOf(result, study);
  const changes = chart.rows.map(([, change]) => change);
  const mostLost = Math.ceil(1000 * Math.max(0, ...changes.map(({ low }) => -low))) / 1000;
  const unclear = named('unknown').length > 0 ? 'No clear sign, but not ruled out.' : 'No sign of muscle.';
  return [
    undecided ?? (named('worse').length > 0 ? 'Perhaps in part.' : unclear),
    `Without frequencies above ${result.maxHz} Hz, the AUC changes by ${changeRange(changes.map(({ value }) => value))}, and may lose up to ${figure(mostLost, 3)}. Under ${NEGLIGIBLE_AUC} would count as no loss.`,
  ];
}

export default [
  defineExperiment({
    name: 'max-hz',
    title: 'Is it detecting muscle, and not the brain?',
    about: `Above ${MUSCLE_HZ} Hz the scalp shows mostly muscle. This trains again without those frequencies, to see what the scores and their order owe to them.`,
    decides: true,
    options: {
      maxHz: countOption('max-hz', `the highest frequency to keep (default: ${MUSCLE_HZ})`, 4),
      sizes: sizesOption('the electrode counts to test (default: 2,4,8 and the largest)'),
    },
    result: MAX_HZ,
    whyNot({ name, provenance: { features, training } }) {
      if (training.modelPerSize)
        return `${name} has a model for each size, too many to train again. Use a study of the preset "compact".`;
      return features.bandsHz.at(-1)![1] > MUSCLE_HZ
        ? null
        : `${name} uses nothing above ${MUSCLE_HZ} Hz. Use a study that does.`;
    },
    run: async (lab, options) => (await import('./run.ts')).compareFrequencies(lab, options),
    answer: answerMuscle,
    chart: (result, study) => changesOf(result, study).chart,
    tables: ({ maxHz, sizes }, study) => [
      tableOf(
        `Without frequencies above ${maxHz} Hz`,
        sizes,
        {
          Electrodes: ({ size }) => size,
          Designs: ({ designs }) => designs,
          'Mean AUC with them': ({ auc }) => withInterval(auc),
          'Change without them': ({ change }) => withInterval(change),
          'Orders agree': ({ spearman }) => fixed(spearman, 2),
          'Two seeds agree': ({ seedSpearman }) => fixed(seedSpearman, 2),
        },
        [
          answerMuscle({ maxHz, sizes }, study).join(' '),
          'Agreement is Spearman’s rho on the same people. Muscle reaches lower frequencies too, so what remains is not all brain.',
        ],
      ),
    ],
  }),
];
