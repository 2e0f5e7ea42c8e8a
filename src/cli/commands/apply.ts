import { Command } from 'commander';
import { type AppliedOptions, planApplied } from '../../study/plan/apply.ts';
import { wholeNumber } from '../options.ts';
import { type FlagsFor, makeStudy, withStudyOptions } from '../study-command.ts';
import { openStudy, studyPath } from '../study-files.ts';

export function applyCommand(): Command {
  const command = new Command('apply')
    .description("score every design on new recordings with a study's models, without training")
    .argument('<STUDY>', 'a study file, or the name of a bundled study')
    .argument('<FOLDER>', 'recordings with their labels: a folder or a zip')
    .option(
      '--own-windows <N>',
      "make prototypes from each subject's first N windows of each class, which are not scored",
      wholeNumber(0),
    );
  return withStudyOptions(command).action(async (name: string, folder: string, options: FlagsFor<AppliedOptions>) => {
    const study = await openStudy(name);
    await makeStudy({ folders: [folder], studyFile: studyPath(name) }, options, ([dataset], combined) => [
      { dataset, planOf: (usable) => planApplied(usable, study, { ...options, ...combined }) },
    ]);
  });
}
