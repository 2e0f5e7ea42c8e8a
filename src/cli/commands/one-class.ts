import { Command } from 'commander';
import { InputError } from '../../errors/input-error.ts';
import { performer } from '../../experiments/lab.ts';
import { SETUP_OPTION } from '../../experiments/one-class/experiments.ts';
import { scoreSetups } from '../../experiments/one-class/run.ts';
import { checkSetups, type Setup } from '../../experiments/one-class/setups.ts';
import { setupsJson, setupTables } from '../../experiments/one-class/tables.ts';
import { resultLines } from '../../study/query/table.ts';
import { taskNamed, TASKS } from '../../tasks/tasks.ts';
import { type CohortFlags, selectCohort, withCohortOptions } from '../cohort-command.ts';
import { wholeNumber } from '../options.ts';
import { printJson, printLines } from '../output.ts';
import { progressBars } from '../progress.ts';
import { withPool } from '../workers.ts';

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
  const { hasPaperSetups = false } = task;
  checkSetups(own, hasPaperSetups);
  const selection = await selectCohort(folder, task, flags);

  const { update: report, stop } = progressBars();
  const cohort = { ...selection, windowSeconds: task.windowSeconds, seed, report };
  const result = await withPool(flags.workers, (pool) =>
    scoreSetups({ ...cohort, perform: performer(pool) }, own, hasPaperSetups),
  ).finally(stop);
  const { provenance } = selection;
  const { name, simulated, credit, limits } = provenance.data;
  if (result.setups.length === 0) {
    throw new InputError(
      `None of the paper's set-ups can be scored on ${name}. ${result.unscored[0].reason} Name channels that it has with --setup, or use longer recordings.`,
    );
  }
  const source = simulated ? `Simulated recordings (${name})` : `Measured on ${name}`;
  if (flags.json) return printJson({ source, simulated, credit, ...setupsJson(result, provenance) });
  return printLines([
    `${source}.`,
    ...resultLines(setupTables(result, provenance)),
    '',
    ...[...limits, credit].filter(Boolean),
  ]);
}

export function oneClassCommand(): Command {
  const usual = TASKS.find(({ hasPaperSetups }) => hasPaperSetups)!.id;
  const command = new Command('one-class')
    .description('compare set-ups within each person, with an autoencoder that is trained on one class')
    .argument('<FOLDER>', 'recordings of both classes, of one person or more: a folder or a zip')
    .option('--task <TASK>', `${TASKS.map(({ id }) => id).join(', ')}; ${usual} brings the paper's six set-ups`, usual)
    .option(SETUP_OPTION.flag, SETUP_OPTION.about, SETUP_OPTION.parse)
    .option('--subject <ID>', 'score this person alone')
    .option('--window-seconds <N>', 'as for run', wholeNumber(1, 120));
  return withCohortOptions(command).action(oneClass);
}
