import { groups, sum } from 'd3-array';
import { InputError } from '../../errors/input-error.ts';
import { type PlannedSeconds, readSeconds, type SecondReader } from '../../signal/seconds.ts';
import type { PlannedWindow } from '../../signal/window-plan.ts';
import type { WindowSet } from '../../signal/window-set.ts';
import { seededRandom, shuffled } from '../../stats/random.ts';
import { STAGE_NAMES } from '../../study/run/job.ts';
import type { Lab } from '../lab.ts';
import type { TaskArguments, TaskName, TaskResult } from '../worker-tasks.ts';

/** What a ranking needs. A study's lab has it, and so has a bare folder. */
export interface Cohort extends PlannedSeconds, Pick<Lab, 'report' | 'perform'> {
  seed: number;
}

/** For the experiments that work person by person, which would take a study's blocks for people. */
export function requirePeople({ name, provenance }: Lab['study']): void {
  if (!provenance.protocol.unit) return;
  throw new InputError(
    `${name} holds out blocks of too few people’s recordings, and this experiment works person by person. Make a study of three people or more.`,
  );
}

export function cohortOf({ study, plan, report, perform }: Lab): Cohort {
  requirePeople(study);
  const { entries, montage, windows, provenance } = plan;
  const { seed, features } = provenance;
  return { entries, montage, windows, windowSeconds: features.windowSeconds, seed, report, perform };
}

/** Keeps the raw signal, of which each worker has a copy, near 150 MB. */
const MAX_CHANNEL_SECONDS = 300_000;

/** The windows that do not overlap. Too many are thinned by a sample that takes from the subjects and classes with most. */
export function windowsToRead(cohort: Omit<Cohort, 'report' | 'perform'>): Pick<Reading, 'planned' | 'counts'> {
  const { entries, montage, windowSeconds, seed } = cohort;
  const windows = cohort.windows.filter(({ scorable }) => scorable);
  const limit = MAX_CHANNEL_SECONDS / (montage.channels.length * windowSeconds);
  const piles = groups(windows, ({ entry, label }) => `${label} ${entries[entry].subject}`);
  let quota = windows.length;
  while (quota > 1 && sum(piles, ([, pile]) => Math.min(pile.length, quota)) > limit) quota--;
  const kept = new Set(piles.flatMap(([key, pile]) => shuffled(seededRandom(seed, key), pile).slice(0, quota)));
  return {
    planned: windows.filter((window) => kept.has(window)),
    counts: { used: kept.size, available: windows.length },
  };
}

export interface Reading {
  planned: PlannedWindow[];
  set: WindowSet;
  counts: { used: number; available: number };
  run<Name extends TaskName>(label: string, name: Name, tasks: TaskArguments<Name>[]): Promise<TaskResult<Name>[]>;
}

/** Reads the cohort's seconds, and gives the means to run tasks on them. */
export async function readCohort(cohort: Cohort, reader: SecondReader): Promise<Reading> {
  const { montage, report, perform } = cohort;
  const { planned, counts } = windowsToRead(cohort);
  const set = await readSeconds({ ...cohort, windows: planned }, reader, (done, total) =>
    report(STAGE_NAMES.reading, done, total),
  );
  return {
    planned,
    set,
    counts,
    run(label, name, tasks) {
      let done = 0;
      report(label, done, tasks.length);
      return perform(name, { montage, windows: set }, tasks, () => report(label, ++done, tasks.length));
    },
  };
}
