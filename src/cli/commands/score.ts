import { Command } from 'commander';
import type { DesignOptions } from '../../study/plan/designs.ts';
import type { StudyPlan } from '../../study/plan/plan.ts';
import { checkOwnWindows, planScoring, planScoringCohorts, withModelsOf } from '../../study/plan/replan.ts';
import { firstCohortOf } from '../../study/study.ts';
import { type FlagsFor, makeStudy, withScoringOptions } from '../study-command.ts';
import { openStudy, studyPath } from '../study-files.ts';

async function score(name: string, folders: string[], flags: FlagsFor<DesignOptions>): Promise<void> {
  const { sizes } = flags;
  const whole = await openStudy(name);
  const inputs = { folders, studyFile: studyPath(name) };
  if (folders.length > 1)
    return makeStudy(
      inputs,
      flags,
      (datasets, { sample, devices }) => planScoringCohorts(whole, datasets, { sizes, sample, devices }),
      (job) => withModelsOf(whole, job),
    );
  const study = firstCohortOf(whole);
  let plan: StudyPlan;
  return makeStudy(
    inputs,
    flags,
    ([dataset], { sample, devices }) => [
      { dataset, planOf: (usable) => (plan = planScoring(study, usable, { sizes, sample, devices })) },
    ],
    (job) => {
      checkOwnWindows(study, plan, job.windows);
      return job;
    },
  );
}

export function scoreCommand(): Command {
  const command = new Command('score')
    .description("score more designs, or a shard of them, with a trained study's models on its own recordings")
    .argument('<STUDY>', 'a study file, or the name of a bundled study')
    .argument('<FOLDER...>', 'the recordings that it was made from; of several cohorts, all or the first');
  return withScoringOptions(command).action(score);
}
