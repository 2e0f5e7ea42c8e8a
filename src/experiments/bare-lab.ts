import { sort } from 'd3-array';
import { InputError } from '../errors/input-error.ts';
import type { DatasetEntry } from '../recordings/recording.ts';
import type { Montage } from '../scalp/montages.ts';
import type { PlannedSeconds } from '../signal/seconds.ts';
import { montagesToTry } from '../study/plan/choose-montage.ts';
import { RECORDED_MONTAGE } from '../tasks/task.ts';
import type { Lab } from './lab.ts';

/** What an experiment needs if it uses none of a study's models. A folder without a study can give it too. */
export interface BareLab extends PlannedSeconds, Pick<Lab, 'report' | 'perform'> {
  seed: number;
}

/** The montages to try for a method that reads each channel, and so cannot take every pair of a cap. */
export function montagesOfChannels(
  entries: readonly DatasetEntry[],
  taskMontageId: string,
  chosenId?: string,
): Montage[] {
  const all = montagesToTry(entries, taskMontageId, chosenId, 'recorded');
  return taskMontageId === RECORDED_MONTAGE ? all : sort(all, ({ kind }) => +(kind === 'symmetric'));
}

/** For the experiments that work person by person, which would take a study's blocks for people. */
export function requirePeople({ name, provenance }: Lab['study']): void {
  if (!provenance.protocol.unit) return;
  throw new InputError(
    `${name} holds out blocks of too few people’s recordings, and this experiment works person by person. Make a study of three people or more.`,
  );
}

export function bareLabOf({ study, plan, report, perform }: Lab): BareLab {
  requirePeople(study);
  const { entries, montage, windows, provenance } = plan;
  const { seed, features } = provenance;
  return { entries, montage, windows, windowSeconds: features.windowSeconds, seed, report, perform };
}
