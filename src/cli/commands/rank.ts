import { Command, Option } from 'commander';
import { electrodesIn, FORM_NAMES, FORMS } from '../../scalp/forms.ts';
import { parseSizes } from '../../study/plan/sizes.ts';
import { constraintsOf, rankDesigns, type RankOptions } from '../../study/query/by-cost.ts';
import { cohortScores } from '../../study/query/cohorts.ts';
import {
  describeCredit,
  describeProtocol,
  describeSamples,
  describeSource,
  noteLines,
  referenceMark,
} from '../../study/query/describe.ts';
import type { RankedDesign } from '../../study/query/ranked-design.ts';
import { spreadsheetLines } from '../../study/query/spreadsheet.ts';
import { fixed, tableLines } from '../../study/query/table.ts';
import { formatShortfall, MAY_LOSE } from '../../study/query/trust.ts';
import { verdictOf } from '../../study/query/verdict.ts';
import { spaceOf, type Study } from '../../study/study.ts';
import { whyUntold } from '../../tradeoff/constraints.ts';
import { DEFAULT_POWER, WHY_POWER_DIFFERS } from '../../tradeoff/power.ts';
import {
  describeFalseAlarms,
  FALSE_ALARMS_TITLE,
  falseAlarmsCell,
  hasBackground,
  withFalseAlarms,
} from '../false-alarm-column.ts';
import { numberFrom, parseWeights, powerPerOption, wholeNumber } from '../options.ts';
import { print, printLines, tell } from '../output.ts';
import { openStudy } from '../study-files.ts';

function* jsonLines(rows: Iterable<RankedDesign>): Generator<string> {
  let before = '[\n';
  for (const row of rows) {
    yield before + JSON.stringify(row);
    before = ',\n';
  }
  yield '\n]\n';
}

export function rankingLines(study: Study, rows: Iterable<RankedDesign>, options: RankOptions = {}): string[] {
  const holdout = study.validationScores !== null;
  const cohorts = cohortScores(study, 0);
  const { star, footnote } = referenceMark(study);
  const header = [
    'Cost',
    ...(holdout ? ['Validation AUC', 'Test AUC'] : ['AUC']).map((title) => title + star),
    '95% interval',
    ...cohorts.map((_, i) => `Cohort ${i + 1}`),
    'cm',
    'mW',
    'Front',
    'May lose',
    'One lost',
    ...(hasBackground(study) ? [FALSE_ALARMS_TITLE] : []),
    'Electrodes',
  ];
  const cells = Array.from(rows, (row) => [
    row.cost.toFixed(3),
    ...(holdout ? [row.validationAuc!.toFixed(3)] : []),
    row.auc.toFixed(3),
    `${row.aucLow.toFixed(3)}-${row.aucHigh.toFixed(3)}`,
    ...(row.cohorts ?? []).map(({ auc }) => fixed(auc, 3)),
    row.diameterCm.toFixed(1),
    row.powerMw.toFixed(1),
    row.pareto ? 'yes' : 'no',
    formatShortfall(row.shortfallHigh),
    row.looseAuc === null ? '-' : `${row.looseAuc.toFixed(3)} ${row.looseElectrode}`,
    ...(hasBackground(study) ? [falseAlarmsCell(row.falseAlarms)] : []),
    row.electrodes.join(' '),
  ]);
  const [credit, { limits }] = [describeCredit(study), study.provenance.data];
  const caveats = [
    footnote,
    ...cohorts.map(({ cohort }, i) => `Cohort ${i + 1} is ${cohort}.`),
    MAY_LOSE,
    `One lost: the worst ${holdout ? 'validation ' : ''}AUC with one electrode lost, and which; "-" if what remains was not scored.`,
    describeFalseAlarms(study),
    ...describeSamples(study, options.sizes),
    options.form && `${FORM_NAMES[options.form]}: ${electrodesIn(study.montage, options.form).join(' ')}.`,
    options.bothSides && 'Only designs with a channel on each side of the head.',
    whyUntold(spaceOf(study), constraintsOf(options), DEFAULT_POWER),
    options.powerPer === 'channel' && `Power is charged by channel. ${WHY_POWER_DIFFERS}`,
    ...(holdout ? [] : ['The best of many noisy scores is optimistic.']),
    ...noteLines(study),
    ...limits,
    credit,
  ].flatMap((line) => line || []);
  return [
    `${describeSource(study)}.`,
    describeProtocol(study),
    verdictOf(study)!.sentence,
    '',
    ...tableLines(header, cells),
    '',
    ...caveats,
  ];
}

async function rank(name: string, { format, ...options }: RankOptions & { format: string }): Promise<void> {
  const study = await openStudy(name);
  const rows = withFalseAlarms(study, rankDesigns(study, options));
  if (format === 'table') return printLines(rankingLines(study, rows, options));
  noteLines(study).forEach((line) => tell(line));
  return print(format === 'json' ? jsonLines(rows) : spreadsheetLines(rows));
}

export function rankCommand(): Command {
  return new Command('rank')
    .description('list designs by rising cost')
    .argument('<STUDY>', 'a study file, or the name of a bundled study')
    .option('--weights <W1,W2,W3>', 'the weights of detection, power and comfort (default: 10,0.1,1)', parseWeights)
    .option('--sizes <LIST>', 'only these electrode counts, such as 4 or 2-4,8', parseSizes)
    .option('--top <N|all>', 'how many designs', (text) => (text === 'all' ? Infinity : wholeNumber(1)(text)), 20)
    .addOption(new Option('--form <FORM>', 'only designs that fit this wearable').choices(FORMS))
    .option('--both-sides', 'only designs with a channel on each side of the head')
    .option('--min-loose-auc <AUC>', 'only designs that keep this AUC whichever electrode is lost', numberFrom(0, 1))
    .addOption(powerPerOption())
    .addOption(new Option('--format <FORMAT>').choices(['table', 'csv', 'json']).default('table'))
    .action(rank);
}
