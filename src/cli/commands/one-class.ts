import { Command } from 'commander';
import { InputError } from '../../errors/input-error.ts';
import { compareSetups, type Comparison } from '../../experiments/one-class/comparison.ts';
import {
  describeChance,
  describeFolds,
  describeGaps,
  describeRecommendation,
  METHOD_NAMES,
  METHODS_NOTE,
  RULE_NOTE,
} from '../../experiments/one-class/describe.ts';
import { METHODS } from '../../experiments/one-class/detectors/protocol.ts';
import { QUOTED_ONE_CLASS } from '../../experiments/one-class/quoted.ts';
import { scoreSetups } from '../../experiments/one-class/score-setups.ts';
import { checkSetups, parseSetup, type Setup } from '../../experiments/one-class/setups.ts';
import { resultOf, type Results } from '../../experiments/results.ts';
import type { Interval } from '../../stats/intervals.ts';
import type { Provenance } from '../../study/file/manifest.ts';
import { ALPHA, taskNamed, TASKS } from '../../study/plan/tasks.ts';
import type { Study } from '../../study/study.ts';
import { type CohortFlags, performOn, selectCohort, withCohortOptions } from '../cohort-command.ts';
import { wholeNumber } from '../options.ts';
import { printJson, printLines } from '../output.ts';
import { progressBars } from '../progress.ts';
import { fixed, section } from '../report-tables.ts';
import { withPool } from '../workers.ts';

type About = Pick<Provenance, 'task' | 'data'>;
type OneClass = Results['oneClass'];

/** The class to detect comes first. */
const comparisonsOf = (result: OneClass, { task }: About): Comparison[] =>
  ([1, 0] as const).flatMap((positive) => compareSetups(result, task, positive) ?? []);

function tableOf(comparison: Comparison, subjects: number, simulated: boolean): string[] {
  const { positiveClass, setups } = comparison;
  const cell = ({ value, low, high }: Interval): string =>
    fixed(value, 2) + (subjects > 1 ? ` (${fixed(low, 2)}-${fixed(high, 2)})` : '');
  const withQuoted = setups.some(({ quoted }) => quoted);
  return section(
    `F-score of ${positiveClass}, with the autoencoder trained on it alone${simulated ? ' (simulated)' : ''}`,
    ['Set-up', ...METHODS.map((method) => METHOD_NAMES[method]), 'Autoencoder AUC', ...(withQuoted ? ['Quoted'] : [])],
    setups.map(({ name, methods, quoted }) => [
      name,
      ...METHODS.map((method) => cell(methods[method].fScore)),
      cell(methods.usad.auc),
      ...(withQuoted ? [quoted ? `${fixed(quoted.fScore, 2)} ± ${fixed(quoted.spread, 2)}` : '-'] : []),
    ]),
    describeChance(comparison),
  );
}

function linesOf(result: OneClass, about: About): string[] {
  const comparisons = comparisonsOf(result, about);
  if (comparisons.length === 0) return ['', 'One-class scoring', ...describeGaps(result)];
  const [first] = comparisons;
  const pick = first.setups.find(({ name }) => name === first.recommendation?.name);
  return [
    ...section(
      'One-class scoring',
      ['Set-up', 'Electrodes', 'In hair', 'Channels'],
      first.setups.map((row) => [
        row.name,
        `${row.electrodes.length}`,
        `${row.electrodesInHair}`,
        row.channels.join(' '),
      ]),
    ),
    ...describeGaps(result),
    ...comparisons.flatMap((comparison) => tableOf(comparison, result.subjects.length, about.data.simulated)),
    '',
    describeFolds(result),
    METHODS_NOTE,
    ...(first.setups.some(({ quoted }) => quoted) ? [QUOTED_ONE_CLASS.source] : []),
    ...(pick
      ? [
          '',
          `Recommended: ${pick.name} (${pick.channels.join(', ')}), trained on ${first.positiveClass}.`,
          ...describeRecommendation(first),
          RULE_NOTE,
        ]
      : []),
  ];
}

function jsonOf(result: OneClass, about: About): object {
  const { subjects, subjectsLeftOut, mastoid, unscored } = result;
  const comparisons = comparisonsOf(result, about);
  return {
    recommended: comparisons[0]?.recommendation?.name ?? null,
    subjects,
    subjectsLeftOut,
    mastoid,
    unscored,
    comparisons,
    notes: [describeFolds(result), METHODS_NOTE, ...describeGaps(result)],
    quotedSource: QUOTED_ONE_CLASS.source,
  };
}

export function oneClassLines(study: Study): string[] {
  const result = resultOf(study, 'oneClass');
  return result ? linesOf(result, study.provenance) : [];
}

export function oneClassJson(study: Study): object {
  const result = resultOf(study, 'oneClass');
  return { oneClass: result && jsonOf(result, study.provenance) };
}

export function withSetupOption(command: Command, purpose: string): Command {
  return command.option(
    '--setup <CHANNELS[:NAME]>',
    `${purpose}, such as "Fp1-Fp2,T7-T8:My band"; repeat for more`,
    (text, earlier: Setup[] = []) => [...earlier, parseSetup(text)],
  );
}

interface Flags extends CohortFlags {
  task: string;
  setup?: Setup[];
  windowSeconds?: number;
}

/** The method needs no other people and no study, so one person's recordings are enough here. */
async function oneClass(folder: string, flags: Flags): Promise<void> {
  const { setup: own = [], seed } = flags;
  const usual = taskNamed(flags.task);
  const task = { ...usual, windowSeconds: flags.windowSeconds ?? usual.windowSeconds, overlap: 1 };
  checkSetups(own, task.id === ALPHA);
  const selection = await selectCohort(folder, task, flags);

  const { update: report, stop } = progressBars();
  const cohort = { ...selection, windowSeconds: task.windowSeconds, seed, report };
  const result = await withPool(flags.workers, (pool) =>
    scoreSetups({ ...cohort, perform: performOn(pool) }, own, task.id === ALPHA),
  ).finally(stop);
  const { provenance } = selection;
  const { name, simulated, credit, limits } = provenance.data;
  if (result.setups.length === 0) {
    throw new InputError(
      `None of the paper's set-ups can be scored on ${name}. ${result.unscored[0].reason} Name channels that it has with --setup, or use longer recordings.`,
    );
  }
  const source = simulated ? `Simulated recordings (${name})` : `Measured on ${name}`;
  if (flags.json) return printJson({ source, simulated, credit, ...jsonOf(result, provenance) });
  return printLines([`${source}.`, ...linesOf(result, provenance), '', ...[...limits, credit].filter(Boolean)]);
}

function oneClassCommand(): Command {
  const command = new Command('one-class')
    .description('compare set-ups within each person, with an autoencoder that is trained on one class')
    .argument('<FOLDER>', 'recordings of both classes, of one person or more: a folder or a zip')
    .option('--task <TASK>', `${TASKS.map(({ id }) => id).join(', ')}; alpha brings the paper's six set-ups`, ALPHA);
  withSetupOption(command, 'score these channels')
    .option('--subject <ID>', 'score this person alone')
    .option('--window-seconds <N>', 'as for run', wholeNumber(1, 120));
  return withCohortOptions(command).action(oneClass);
}

export const ONE_CLASS_COMMANDS = [oneClassCommand];
