import { fixed, tableOf, withInterval } from '../../study/query/table.ts';
import { countOption, defineExperiment, sizesOption } from '../experiment.ts';
import { PAPER_MODEL, presetSummaries } from './results.ts';

export const paperModelExperiment = defineExperiment({
  name: 'paper-model',
  title: 'How does the paper’s own model do here?',
  about:
    'The paper’s model reads spectrogram patches, masks absent channels, and is trained for each electrode count. On the same folds it takes many times longer.',
  options: {
    sizes: sizesOption('the electrode counts to test (default: 2,4)'),
    episodes: countOption('episodes', 'the most episodes for a model', 1),
  },
  result: PAPER_MODEL,
  run: async (lab, options) => (await import('./run.ts')).paperModel(lab, options),
  tables: (_, study) => [
    tableOf("The paper's model", presetSummaries(study), {
      Preset: ({ preset }) => preset,
      Electrodes: ({ size }) => size,
      'Median AUC': ({ medianAuc }) => fixed(medianAuc, 3),
      'Best AUC (optimistic)': ({ best }) => withInterval(best.auc),
      'Best design': ({ best }) => best.electrodes.join(' '),
      'Agreement with the study': ({ spearman }) => fixed(spearman, 2),
      Episodes: ({ episodes }) => episodes,
    }),
  ],
  json: (study) => ({ paperModel: presetSummaries(study) }),
});

export default [paperModelExperiment];
