import { Command, Option } from 'commander';
import { PRESETS } from '../../model/presets.ts';
import { planStudy, type StudyOptions } from '../../study/plan/plan.ts';
import { taskNamed, TASKS } from '../../study/plan/tasks.ts';
import { wholeNumber } from '../options.ts';
import { type FlagsFor, makeStudy, withStudyOptions } from '../study-command.ts';

export function runCommand(): Command {
  const command = new Command('run')
    .description('train on a folder of recordings and score every design')
    .requiredOption('--task <TASK>', TASKS.map(({ id }) => id).join(', '), (id) => taskNamed(id).id)
    .option('--montage <ID>', "the montage, or as much of it as the recordings allow (default: the task's)")
    .addOption(new Option('--preset <PRESET>', 'the model').choices(Object.keys(PRESETS)).default('compact'))
    .option('--episodes <N>', "training episodes for each model (default: the preset's)", wholeNumber(1))
    .option('--window-seconds <N>', "the length of a window (default: the task's)", wholeNumber(1, 120));
  return withStudyOptions(command).action((folder: string, options: FlagsFor<StudyOptions>) =>
    makeStudy(folder, options, (dataset, combined) => planStudy(dataset, { ...options, ...combined })),
  );
}
