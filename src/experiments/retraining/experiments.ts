import { mean, median } from 'd3-array';
import { figure, figureRange, judgeAgreement } from '../../study/query/answers.ts';
import { fixed, tableOf, withInterval } from '../../study/query/table.ts';
import { countOption, defineExperiment, electrodesOption, sizesOption } from '../experiment.ts';
import { QUOTED } from '../quoted.ts';
import { RANK_PRESERVATION, rankSummaries, RETRAINED, retrainedModelFile } from './results.ts';

export const rankPreservationExperiment = defineExperiment({
  name: 'rank-preservation',
  title: 'Does one model stand in for retraining on every design?',
  about: 'Retrains random designs from scratch, and compares their order with the study’s.',
  options: {
    sizes: sizesOption('the electrode counts to test (default: 4,8)'),
    designs: countOption('designs', 'designs of each size (default: 50)', 3),
    seeds: countOption('seeds', 'retrainings of each design (default: 3)', 2),
    steps: countOption('steps', 'training steps of each retraining (default: 120)', 1),
  },
  result: RANK_PRESERVATION,
  run: async (lab, options) => (await import('./run.ts')).rankPreservation(lab, options),
  tables: (samples, study) => [
    tableOf(
      `Rank preservation${samples[0]?.steps ? `, retraining for ${samples[0].steps} steps` : ''}`,
      rankSummaries(study),
      {
        Electrodes: ({ size }) => size,
        Designs: ({ designs }) => designs,
        Spearman: ({ spearman }) => fixed(spearman, 2),
        'Wilcoxon p': ({ wilcoxonP }) => wilcoxonP.toPrecision(2),
        'Retraining with itself': ({ retrainingSpearman }) => fixed(retrainingSpearman, 2),
        Quoted: ({ size }) => fixed(QUOTED.spearman[size], 2),
      },
      [QUOTED.source],
    ),
  ],
  answer(_, study) {
    const summaries = rankSummaries(study);
    const rhos = summaries.map(({ spearman }) => spearman);
    const gap = mean(summaries, ({ fetchAuc, retrainedAuc }) => median(fetchAuc)! - median(retrainedAuc)!)!;
    return [
      judgeAgreement(rhos),
      `On the same people, its order of designs agrees with retraining at ${figureRange(rhos)}. Its AUCs run ${figure(Math.abs(gap))} ${gap < 0 ? 'lower' : 'higher'}.`,
    ];
  },
  json: (study) => ({ rankPreservation: rankSummaries(study), quoted: QUOTED }),
});

export const retrainExperiment = defineExperiment({
  name: 'retrain',
  title: 'What does one design score when it is retrained?',
  about: 'Trains one design from scratch, and keeps its models.',
  options: { electrodes: electrodesOption('the design') },
  result: RETRAINED,
  run: async (lab, options) => (await import('./run.ts')).retrainDesign(lab, options),
  tables: (retrained) => [
    tableOf('Retrained designs', retrained, {
      Electrodes: ({ electrodes }) => electrodes.join(' '),
      AUC: ({ auc }) => withInterval(auc),
      'Minus the study’s': ({ difference }) => withInterval(difference),
    }),
  ],
  json: (study) => ({ retrained: (RETRAINED.of(study) ?? []).map((entry) => ({ ...entry, models: undefined })) }),
  file: {
    flag: '--model-out <FILE>',
    about: 'also write the models as JSON',
    text: (retrained, study) => retrainedModelFile(study, retrained.at(-1)!),
  },
});

export default [rankPreservationExperiment, retrainExperiment];
