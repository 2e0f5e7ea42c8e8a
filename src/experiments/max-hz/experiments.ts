import { changeRange, figure } from '../../study/query/answers.ts';
import { fixed, tableOf, withInterval } from '../../study/query/table.ts';
import { countOption, defineExperiment, sizesOption } from '../experiment.ts';
import { MAX_HZ, MUSCLE_HZ } from './results.ts';

export default [
  defineExperiment({
    name: 'max-hz',
    title: 'Is it detecting muscle, and not the brain?',
    about: `Above ${MUSCLE_HZ} Hz the scalp shows mostly muscle. This trains again without those frequencies, to see what the scores and their order owe to them.`,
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
    answer: ({ maxHz, sizes }) => [
      sizes.some(({ change }) => change.high < 0) ? 'Perhaps in part.' : 'No sign of muscle.',
      `Without frequencies above ${maxHz} Hz, the AUC changes by ${changeRange(sizes.map(({ change }) => change.value))} (${figure(Math.min(...sizes.map(({ change }) => change.low)))} at the lowest end of an interval).`,
    ],
    chart: ({ maxHz, sizes }) => ({
      title: `Change in AUC without frequencies above ${maxHz} Hz`,
      none: 0,
      rows: sizes.map(({ size, change }) => [`${size} electrodes`, change]),
    }),
    tables: ({ maxHz, sizes }) => [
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
          sizes.some(({ change }) => change.high < 0)
            ? `Scores clearly fall without them, so part of what is detected may be muscle.`
            : `Scores do not clearly fall without them: by ${fixed(Math.max(0, ...sizes.map(({ change }) => -change.low)), 2)} at most.`,
          'Agreement is Spearman’s rho on the same people. Muscle reaches lower frequencies too, so what remains is not all brain.',
        ],
      ),
    ],
  }),
];
