import { referenceOf } from '../../scalp/montages.ts';
import { figureWithInterval } from '../../study/query/answers.ts';
import { anyHasBothClasses } from '../../study/query/describe.ts';
import { judge } from '../../study/query/judge.ts';
import { fixed, type ResultTable, tableOf, withInterval } from '../../study/query/table.ts';
import type { Study } from '../../study/study.ts';
import { listOf } from '../../study/words.ts';
import { answerBetter, type Claims, claimsOf } from '../claims.ts';
import { defineExperiment, sizesOption } from '../experiment.ts';
import { agreement, bestFirst, RANKING_NAMES, rankedMontage, rankingsOf } from './rankings.ts';
import { EEGNET_RANKING, FOREST_RANKING, type PatientDesigns, SINGLE_PATIENTS } from './results.ts';
import { type Contrast, ownDesignSummary, patientForestSummary, QUOTED_RANKINGS, rankingNotes } from './summaries.ts';

function contrastTables(title: string, rows: readonly Contrast[], notes?: string[]): ResultTable[] {
  const table = tableOf(
    title,
    rows,
    {
      Choice: ({ name }) => name,
      'Held-out AUC': ({ auc }) => withInterval(auc),
      Change: ({ difference }, i) => withInterval(i > 0 ? difference : null),
    },
    notes,
  );
  return rows.length > 0 ? [table] : [];
}

function channelTables(study: Study): ResultTable[] {
  const rankings = rankingsOf(study);
  const [forest, eegnet] = [FOREST_RANKING.of(study), EEGNET_RANKING.of(study)];
  const { channels } = rankedMontage(study);
  const names = rankings.map(({ method }) => RANKING_NAMES[method]);
  return [
    {
      title: 'Rank agreement (Spearman over electrodes)',
      header: ['Method', ...names],
      rows: rankings.map((a, i) => [names[i], ...rankings.map((b) => fixed(agreement(a, b), 2))]),
      notes: [
        'A channel can be good alone, and add little to its neighbours.',
        ...(forest && eegnet
          ? ['The combined ranking is made from the forest and EEGNet, so it must agree with them.']
          : []),
      ],
    },
    tableOf(
      `Channels, best first (${names.at(-1)})`,
      bestFirst(rankings.at(-1)!.channels),
      {
        Channel: (channel) => channels[channel].name,
        'Forest importance': (channel) => fixed(forest?.importance[channel], 3),
        'EEGNet held-out AUC': (channel) => withInterval(eegnet?.auc[channel] ?? null),
      },
      ['The best of many AUCs is optimistic.', ...rankingNotes(study)],
    ),
  ];
}

/** The three experiments share one key. */
function json(study: Study): object {
  const rankings = rankingsOf(study);
  const forest = FOREST_RANKING.of(study);
  const montage = rankedMontage(study);
  return {
    rankings: {
      channels: montage.channels.map(({ name }) => name),
      electrodes: montage.electrodes,
      reference: referenceOf(montage),
      methods: rankings.map((a) => ({
        ...a,
        agreement: Object.fromEntries(rankings.map((b) => [b.method, agreement(a, b)])),
      })),
      forest: forest && { ...forest, patientMeans: patientForestSummary(forest).kept },
      eegnet: EEGNET_RANKING.of(study),
      singlePatients: (SINGLE_PATIENTS.of(study) ?? []).map((result) => ({
        ...result,
        means: ownDesignSummary(result),
      })),
      quoted: QUOTED_RANKINGS,
    },
  };
}

const paper = 'Maher et al.: ranking electrodes';

export const forestExperiment = defineExperiment({
  name: 'forest-ranking',
  title: 'Which channels does a random forest lean on?',
  about: 'Ranks channels by a random forest, and scores the top 10 and the top 6.',
  paper,
  action: 'Rank by a random forest',
  options: {},
  result: FOREST_RANKING,
  run: async (lab) => (await import('./reading.ts')).rankIn(lab, (await import('./forest-ranking.ts')).forestRanking),
  tables(forest, study) {
    const { patients, kept } = patientForestSummary(forest);
    const quoted = QUOTED_RANKINGS.kept.map(({ name, auc }) => `${name}: ${auc}.`);
    return [
      ...channelTables(study),
      ...contrastTables('The cohort’s forest on fewer channels', forest.kept, [
        [QUOTED_RANKINGS.source, ...quoted].join(' '),
      ]),
      ...contrastTables(`A patient’s own forest on fewer channels (mean of ${patients})`, kept),
    ];
  },
  json,
});

export const eegnetExperiment = defineExperiment({
  name: 'eegnet-ranking',
  title: 'Which channels detect most alone?',
  about: 'Ranks channels by an EEGNet that is trained on each one alone.',
  paper,
  action: 'Rank by EEGNet',
  options: {},
  result: EEGNET_RANKING,
  run: async (lab) => (await import('./reading.ts')).rankIn(lab, (await import('./eegnet-ranking.ts')).eegnetRanking),
  tables: (_, study) => (FOREST_RANKING.of(study) ? [] : channelTables(study)),
  json,
});

/** What a person's own design adds to the cohort's pick, at each size that anybody could be tested at. */
function gainsOf(results: PatientDesigns, study: Study): Claims {
  const tested = results.filter(({ patients }) => patients.length > 0);
  return claimsOf(
    {
      title: 'AUC gained by a design of one’s own',
      rows: tested.map((own) => [`${own.size} electrodes`, ownDesignSummary(own)[1].difference]),
    },
    (gain, tries, row) => judge(study, gain, { tries, people: tested[row].patients.length }),
  );
}

export const singlePatientsExperiment = defineExperiment({
  name: 'single-patients',
  title: 'Does a person do better with a design of their own?',
  about: 'Compares each person’s own best design with the cohort’s pick.',
  paper,
  action: 'Choose for each person',
  needsPeople: true,
  isWorthRunning: ({ scores }) => anyHasBothClasses(scores),
  options: { sizes: sizesOption('the electrode counts to test (default: 2,4)') },
  result: SINGLE_PATIENTS,
  run: async (lab, options) => (await import('./single-patients.ts')).singlePatients(lab, options),
  tables: (results) =>
    results.flatMap((own) => [
      ...contrastTables(
        `Single patients, ${own.size} electrodes (mean of ${own.patients.length})`,
        ownDesignSummary(own),
        [
          'A person’s design is chosen on half of their events and scored on the others, both ways round, by a model that never saw them. The cohort’s pick is the best design on everyone else. People with too few events to part in two are left out.',
        ],
      ),
      tableOf(`Each person’s design of ${own.size} electrodes`, own.patients, {
        Subject: ({ id }) => id,
        Events: ({ events }) => events,
        'Best on all their windows': ({ design }) => design.join(' '),
        'AUC of own choice': ({ ownAuc }) => fixed(ownAuc, 3),
        'Cohort’s pick': ({ cohortDesign }) => cohortDesign.join(' '),
        'AUC of the pick': ({ cohortAuc }) => fixed(cohortAuc, 3),
      }),
    ]),
  chart: (results, study) => gainsOf(results, study).chart,
  answer(results, study) {
    const gains = gainsOf(results, study);
    const each = gains.chart.rows.map(([name, gain]) => `${figureWithInterval(gain)} with ${name}`);
    if (each.length === 0) return ['Cannot tell.', 'Nobody has enough events to part in two.'];
    return [answerBetter(gains), `It changes their AUC by ${listOf(each)}.`];
  },
  json,
});

export default [forestExperiment, eegnetExperiment, singlePatientsExperiment];
