import { InputError } from '../errors/input-error.ts';
import type { PlannedSeconds } from '../signal/seconds.ts';
import type { Lab } from './lab.ts';

/** What an experiment needs if it uses none of a study's models. A folder without a study can give it too. */
export interface BareLab extends PlannedSeconds, Pick<Lab, 'report' | 'perform'> {
  seed: number;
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
