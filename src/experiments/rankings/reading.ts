import { groups, sum } from 'd3-array';
import type { Routine } from '../../compute/worker.ts';
import { InputError } from '../../errors/input-error.ts';
import { isPaired, symmetricMontage } from '../../scalp/montages.ts';
import { shareGiving } from '../../signal/derivation.ts';
import { readSeconds, type SecondReader } from '../../signal/seconds.ts';
import type { PlannedWindow } from '../../signal/window-plan.ts';
import type { WindowSet } from '../../signal/window-set.ts';
import { seededRandom, shuffled } from '../../stats/random.ts';
import { STAGE_NAMES } from '../../study/run/job.ts';
import type { Protocol } from '../../study/plan/protocol.ts';
import { type BareLab, bareLabOf } from '../bare-lab.ts';
import type { Lab } from '../lab.ts';

/** Keeps the raw signal, of which each worker has a copy, near 150 MB. */
const MAX_CHANNEL_SECONDS = 300_000;

/** The windows that do not overlap. Too many are thinned by a sample that takes from the subjects and classes with most. */
export function windowsToRead(cohort: Omit<BareLab, 'report' | 'perform'>): Pick<Reading, 'planned' | 'counts'> {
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

/** Ranks a study's channels. Pairs would be too many, so of a pair study it ranks the electrodes as they were recorded. */
export async function rankIn<Result extends object>(
  lab: Lab,
  rank: (cohort: BareLab, protocol: Protocol) => Promise<Result>,
): Promise<Result & { electrodes?: string[] }> {
  const cohort = bareLabOf(lab);
  const { montage } = cohort;
  const { protocol } = lab.study.provenance;
  if (!isPaired(montage)) return rank(cohort, protocol);
  const shareOf = shareGiving(cohort.entries);
  const electrodes = montage.electrodes.filter((name) => shareOf(name) > 0.5);
  if (electrodes.length < 2)
    throw new InputError(
      `The recordings of ${lab.study.name} share no reference to rank electrodes against. Make a study with a bipolar montage.`,
    );
  const recorded = symmetricMontage(montage.id, electrodes, montage.sites);
  return { ...(await rank({ ...cohort, montage: recorded }, protocol)), electrodes };
}

export interface Reading {
  planned: PlannedWindow[];
  set: WindowSet;
  counts: { used: number; available: number };
  run<Step, Result>(label: string, routine: Routine<Step, Result>, steps: Step[]): Promise<Result[]>;
}

/** Reads the cohort's seconds, and gives the means to run steps on them. */
export async function readCohort(cohort: BareLab, reader: SecondReader): Promise<Reading> {
  const { montage, report, perform } = cohort;
  const { planned, counts } = windowsToRead(cohort);
  const set = await readSeconds({ ...cohort, windows: planned }, reader, (done, total) =>
    report(STAGE_NAMES.reading, done, total),
  );
  return {
    planned,
    set,
    counts,
    run(label, routine, steps) {
      let done = 0;
      report(label, done, steps.length);
      return perform(routine, { montage, windows: set }, steps, () => report(label, ++done, steps.length));
    },
  };
}
