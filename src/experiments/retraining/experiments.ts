import { unitsOf } from '../../study/provenance.ts';
import { changeRange, figureRange, judgeAgreement } from '../../study/query/answers.ts';
import { judge } from '../../study/query/judge.ts';
import { fixed, tableOf, withInterval } from '../../study/query/table.ts';
import type { Study } from '../../study/study.ts';
import { listOf } from '../../study/words.ts';
import { type Claims, claimsOf, undecidedIn } from '../claims.ts';
import { countOption, defineExperiment, electrodesOption, sizesOption } from '../experiment.ts';
import { FETCH_PAPER, QUOTED } from '../quoted.ts';
import { RANK_PRESERVATION, rankSummaries, RETRAINED, retrainedModelFile } from './results.ts';

const gapsOf = (study: Study): Claims =>
  claimsOf(
    {
      title: 'Mean AUC in the study minus that retrained',
      rows: rankSummaries(study).flatMap(({ size, gapInterval }) =>
        gapInterval ? [[`${size} electrodes`, gapInterval]] : [],
      ),
    },
    (gap, tries) => judge(study, gap, { tries, training: 'apart' }),
  );

export const rankPreservationExperiment = defineExperiment({
  name: 'rank-preservation',
  title: 'Does one model stand in for retraining on every design?',
  about: 'Retrains random designs from scratch, and compares their order with the study’s.',
  paper: FETCH_PAPER,
  action: 'Retrain random designs',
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
        'Retraining with itself': ({ retrainingSpearman }) => fixed(retrainingSpearman, 2),
        Quoted: ({ size }) => fixed(QUOTED.spearman[size], 2),
        'Mean AUC, study minus retrained': ({ gap, gapInterval }) =>
          gapInterval ? withInterval(gapInterval) : `${fixed(gap, 3)} (no interval)`,
      },
      [
        samples.every(({ gap }) => gap)
          ? `The designs share their people, so the interval is over ${unitsOf(study.provenance.protocol).many}.`
          : 'This result was stored without each person’s scores. Run it again for an interval.',
        QUOTED.source,
      ],
    ),
  ],
  answer(_, study) {
    const summaries = rankSummaries(study);
    const rhos = summaries.map(({ spearman }) => spearman);
    const { chart, named } = gapsOf(study);
    const clear = named('better', 'worse');
    const doubt = chart.rows.length > 0 ? 'could be chance' : 'was not tested over people';
    return [
      undecidedIn(study) ?? judgeAgreement(rhos),
      `On the same people, its order of designs agrees with retraining at ${figureRange(rhos)}. Its AUCs differ by ${changeRange(summaries.map(({ gap }) => gap))}, which ${clear.length > 0 ? `is clear with ${listOf(clear)}` : doubt}.`,
    ];
  },
  chart: (_, study) => gapsOf(study).chart,
  figures: (_, study) =>
    rankSummaries(study).map(({ size, designs, seeds, fetchAuc, retrainedAuc }) => ({
      kind: 'pairs',
      title: `${size} electrodes: ${designs} random designs, ${seeds} retrainings each`,
      xTitle: 'AUC in the study',
      yTitle: 'AUC retrained',
      points: fetchAuc.map((auc, design) => [auc, retrainedAuc[design]]),
    })),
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
