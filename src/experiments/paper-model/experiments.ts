import { changeRange, figureRange } from '../../study/query/answers.ts';
import { fixed, tableOf, withInterval } from '../../study/query/table.ts';
import { countOption, defineExperiment, sizesOption } from '../experiment.ts';
import { PAPER_MODEL, presetSummaries } from './results.ts';

const modelTitle = (preset: string): string => (preset === 'paper' ? 'As published' : 'The study’s');

export const paperModelExperiment = defineExperiment({
  name: 'paper-model',
  title: 'How does the model do as it was published?',
  about:
    'The model of the FETCH paper (Amirshahi et al. 2024) reads spectrogram patches, masks absent channels, and is trained for each electrode count. On the same folds it takes many times longer.',
  options: {
    sizes: sizesOption('the electrode counts to test (default: 2,4)'),
    episodes: countOption('episodes', 'the most episodes for a model', 1),
  },
  result: PAPER_MODEL,
  run: async (lab, options) => (await import('./run.ts')).paperModel(lab, options),
  tables: (_, study) => [
    tableOf('The published model beside the study’s own', presetSummaries(study), {
      Model: ({ preset }) => modelTitle(preset),
      Electrodes: ({ size }) => size,
      'Median AUC': ({ medianAuc }) => fixed(medianAuc, 3),
      'Best AUC (optimistic)': ({ best }) => withInterval(best.auc),
      'Best design': ({ best }) => best.electrodes.join(' '),
      'Agreement with the study': ({ spearman }) => fixed(spearman, 2),
      Episodes: ({ episodes }) => episodes,
    }),
  ],
  chart: (_, study) => ({
    title: 'AUC of the best design (optimistic)',
    rows: presetSummaries(study).map(({ preset, size, best }) => [
      `${modelTitle(preset)}, ${size} electrodes`,
      best.auc,
    ]),
  }),
  answer(_, study) {
    const summaries = presetSummaries(study);
    const published = summaries.filter(({ preset }) => preset === 'paper');
    const gaps = published.flatMap(({ size, medianAuc }) => {
      const own = summaries.find((other) => other.size === size && other.preset !== 'paper');
      return own ? medianAuc - own.medianAuc : [];
    });
    if (gaps.length === 0)
      return [
        'The study has other designs.',
        `Its median AUC is ${figureRange(published.map(({ medianAuc }) => medianAuc))}.`,
      ];
    return [
      gaps.every((gap) => gap < 0)
        ? 'It scores lower.'
        : gaps.every((gap) => gap > 0)
          ? 'It scores higher.'
          : 'Neither leads throughout.',
      `Its median AUC differs from the study’s by ${changeRange(gaps)}. Their orders agree at ${figureRange(published.map(({ spearman }) => spearman))}.`,
    ];
  },
  json: (study) => ({ paperModel: presetSummaries(study) }),
});

export default [paperModelExperiment];
