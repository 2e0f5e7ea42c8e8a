import type { Command } from 'commander';
import { bestFirst } from '../../experiments/rankings/order.ts';
import { agreement, RANKING_NAMES, rankingsOf } from '../../experiments/rankings/rankings.ts';
import {
  type Contrast,
  ownDesignSummary,
  patientForestSummary,
  QUOTED_RANKINGS,
  rankingNotes,
} from '../../experiments/rankings/summaries.ts';
import { resultOf } from '../../experiments/results.ts';
import type { Study } from '../../study/study.ts';
import { fixed, section, withInterval } from '../report-tables.ts';
import { importanceCommand } from './importance.ts';

export const RANKING_COMMANDS: (() => Command)[] = [importanceCommand];

function contrastSection(title: string, rows: readonly Contrast[], note?: string): string[] {
  const cells = rows.map(({ name, auc, difference }, i) => [
    name,
    withInterval(auc),
    withInterval(i > 0 ? difference : null),
  ]);
  return section(title, ['Choice', 'Held-out AUC', 'Minus the first'], cells, note);
}

function channelSections(study: Study): string[] {
  const rankings = rankingsOf(study);
  if (rankings.length < 2) return [];
  const [forest, eegnet] = [resultOf(study, 'forestRanking'), resultOf(study, 'eegnetRanking')];
  const channels = bestFirst(rankings.at(-1)!.channels).map((channel) => [
    study.montage.channels[channel].name,
    fixed(forest?.importance[channel], 3),
    withInterval(eegnet?.auc[channel] ?? null),
  ]);
  const names = rankings.map(({ method }) => RANKING_NAMES[method]);
  const agreements = rankings.map((a, i) => [names[i], ...rankings.map((b) => fixed(agreement(a, b), 2))]);
  return [
    ...section(
      `Channels, best first (${names.at(-1)})`,
      ['Channel', 'Forest importance', 'EEGNet held-out AUC'],
      channels,
      rankingNotes(study).join(' '),
    ),
    ...section('Rank agreement (Spearman over electrodes)', ['', ...names], agreements),
  ];
}

export function rankingLines(study: Study): string[] {
  const forest = resultOf(study, 'forestRanking');
  const personal = forest && patientForestSummary(forest);
  const quoted = QUOTED_RANKINGS.kept.map(({ name, auc }) => `${name}: ${auc}.`);
  return [
    ...channelSections(study),
    ...contrastSection(
      'The cohort’s forest on fewer channels',
      forest?.kept ?? [],
      [QUOTED_RANKINGS.source, ...quoted].join(' '),
    ),
    ...contrastSection(
      `A patient’s own forest on fewer channels (mean of ${personal?.patients})`,
      personal?.kept ?? [],
    ),
    ...(resultOf(study, 'singlePatients') ?? []).flatMap((result) =>
      contrastSection(
        `Single patients, ${result.size} electrodes (mean of ${result.patients.length})`,
        ownDesignSummary(result),
      ),
    ),
  ];
}

export function rankingJson(study: Study): object {
  const rankings = rankingsOf(study);
  const forest = resultOf(study, 'forestRanking');
  return {
    rankings: {
      channels: study.montage.channels.map(({ name }) => name),
      electrodes: study.montage.electrodes,
      methods: rankings.map((a) => ({
        ...a,
        agreement: Object.fromEntries(rankings.map((b) => [b.method, agreement(a, b)])),
      })),
      forest: forest && { ...forest, patientMeans: patientForestSummary(forest).kept },
      eegnet: resultOf(study, 'eegnetRanking'),
      singlePatients: (resultOf(study, 'singlePatients') ?? []).map((result) => ({
        ...result,
        means: ownDesignSummary(result),
      })),
      quoted: QUOTED_RANKINGS,
    },
  };
}
