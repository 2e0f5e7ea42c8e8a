import { Command } from 'commander';
import type { DesignOptions } from '../../study/plan/designs.ts';
import type { StudyPlan } from '../../study/plan/plan.ts';
import { checkOwnWindows, planScoring } from '../../study/plan/replan.ts';
import { type FlagsFor, makeStudy, withScoringOptions } from '../study-command.ts';
import { openStudy } from '../study-files.ts';

async function score(name: string, folder: string, flags: FlagsFor<DesignOptions>): Promise<void> {
  const study = await openStudy(name);
  let plan: StudyPlan;
  await makeStudy(
    folder,
    flags,
    (dataset, { sample, devices }) => (plan = planScoring(study, dataset, { sizes: flags.sizes, sample, devices })),
    (job) => checkOwnWindows(study, plan, job.windows),
  );
}

export function scoreCommand(): Command {
  const command = new Command('score')
    .description("score more designs, or a shard of them, with a trained study's models on its own recordings")
    .argument('<STUDY>', 'a study file, or the name of a bundled study');
  return withScoringOptions(command).action(score);
}
