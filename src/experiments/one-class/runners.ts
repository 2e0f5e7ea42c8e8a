import { InputError } from '../../errors/input-error.ts';
import { ALPHA } from '../../study/plan/tasks.ts';
import type { ExperimentOptions } from '../catalogue.ts';
import type { Lab } from '../lab.ts';
import { cohortOf } from '../rankings/cohort.ts';
import { resultOf, type Results } from '../results.ts';
import { scoreSetups } from './score-setups.ts';
import { checkSetups, setupOfDesign } from './setups.ts';

/** Adds set-ups to those that the study holds, in place of any with the same names. */
async function oneClass(lab: Lab, { setups = [], electrodes }: ExperimentOptions): Promise<Results['oneClass']> {
  const { study } = lab;
  const design = electrodes && setupOfDesign(study.montage, electrodes);
  if (design?.channels.length === 0) {
    throw new InputError(
      `${design.name} makes no design of ${study.montage.id}. Name the electrodes of one that ${study.name} has, or name channels with --setup.`,
    );
  }
  const own = [...setups, ...(design ? [design] : [])];
  const isAlpha = study.provenance.task.id === ALPHA;
  checkSetups(own, isAlpha);
  const earlier = resultOf(study, 'oneClass');
  const withPaper = isAlpha && (!earlier || own.length === 0);
  const added = await scoreSetups(cohortOf(lab), own, withPaper);
  const kept = (earlier?.setups ?? []).filter(({ name }) => !added.setups.some((other) => other.name === name));
  return withPaper
    ? { ...added, setups: [...added.setups, ...kept] }
    : { ...(earlier ?? added), setups: [...kept, ...added.setups] };
}

export const ONE_CLASS_RUNNERS = { 'one-class': oneClass };
