import { Command } from 'commander';
import { presetSummaries, rankSummaries } from '../../experiments/evidence.ts';
import { QUOTED } from '../../experiments/quoted.ts';
import { resultOf } from '../../experiments/results.ts';
import { describeCredit, describeProtocol, describeSource } from '../../study/query/describe.ts';
import type { Study } from '../../study/study.ts';
import { printJson, printLines } from '../output.ts';
import { fixed, section, withInterval } from '../report-tables.ts';
import { openStudy } from '../study-files.ts';
import { alarmJson, alarmLines } from './alarms.ts';
import { artifactJson, artifactLines } from './artifacts.ts';
import { oneClassJson, oneClassLines } from './one-class.ts';
import { rankingJson, rankingLines } from './rankings.ts';

/** The experiments that a study holds, as tables. */
export function reportLines(study: Study): string[] {
  const ranks = rankSummaries(study).map(({ size, designs, spearman, wilcoxonP, retrainingSpearman }) => [
    `${size}`,
    `${designs}`,
    fixed(spearman, 2),
    wilcoxonP.toPrecision(2),
    fixed(retrainingSpearman, 2),
    fixed(QUOTED.spearman[size], 2),
  ]);
  const searches = (resultOf(study, 'searches')?.cells ?? []).map(
    ({ method, size, auc, difference, models, seconds, extrapolated }) => {
      const quoted = QUOTED.searches.find((cell) => cell.method === method && cell.size === size);
      return [
        method,
        `${size}`,
        withInterval(auc),
        withInterval(difference),
        `${models}`,
        `${seconds.toFixed(1)}${extrapolated ? ' (extrapolated)' : ''}`,
        fixed(quoted?.auc, 3),
      ];
    },
  );
  const presets = presetSummaries(study).map(({ preset, size, medianAuc, best, spearman, episodes }) => [
    preset,
    `${size}`,
    fixed(medianAuc, 3),
    withInterval(best.auc),
    best.electrodes.join(' '),
    fixed(spearman, 2),
    `${episodes}`,
  ]);
  const retrained = (resultOf(study, 'retrained') ?? []).map(({ electrodes, auc, difference }) => [
    electrodes.join(' '),
    withInterval(auc),
    withInterval(difference),
  ]);
  return [
    `${describeSource(study)}.`,
    describeProtocol(study),
    ...section(
      'Rank preservation',
      ['Electrodes', 'Designs', 'Spearman', 'Wilcoxon p', 'Retraining with itself', 'Quoted'],
      ranks,
      QUOTED.source,
    ),
    ...section(
      'Searches',
      ['Method', 'Electrodes', 'Test AUC of the top five', 'Minus FETCH', 'Models', 'Seconds', 'Quoted'],
      searches,
      QUOTED.source,
    ),
    ...section(
      "The paper's model",
      ['Preset', 'Electrodes', 'Median AUC', 'Best AUC', 'Best design', 'Spearman', 'Episodes'],
      presets,
    ),
    ...section('Retrained designs', ['Electrodes', 'AUC', 'Minus FETCH'], retrained),
    ...alarmLines(study),
    ...rankingLines(study),
    ...artifactLines(study),
    ...oneClassLines(study),
  ];
}

async function report(name: string, { json }: { json?: boolean }): Promise<void> {
  const study = await openStudy(name);
  const { simulated, limits } = study.provenance.data;
  if (!json)
    return printLines([
      ...reportLines(study),
      '',
      'The command "experiment" adds to this report.',
      ...limits,
      describeCredit(study),
    ]);
  return printJson({
    name: study.name,
    source: describeSource(study),
    simulated,
    provenance: study.provenance,
    rankPreservation: rankSummaries(study),
    searches: resultOf(study, 'searches'),
    paperModel: presetSummaries(study),
    retrained: (resultOf(study, 'retrained') ?? []).map(({ electrodes, auc, difference }) => ({
      electrodes,
      auc,
      difference,
    })),
    roc: resultOf(study, 'roc'),
    trainingCurves: study.models.map(({ fold, size, losses }) => ({ fold, size, losses })),
    ...alarmJson(study),
    ...rankingJson(study),
    ...artifactJson(study),
    ...oneClassJson(study),
    quoted: QUOTED,
  });
}

export function reportCommand(): Command {
  return new Command('report')
    .description('print the evidence that a study holds')
    .argument('<STUDY>', 'a study file, or the name of a bundled study')
    .option('--json', 'print JSON')
    .action(report);
}
