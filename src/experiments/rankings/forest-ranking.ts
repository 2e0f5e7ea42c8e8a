import { mean, range } from 'd3-array';
import { spectrumReader } from '../../signal/seconds.ts';
import { subjectsNamed, windowsOf } from '../../signal/window-set.ts';
import { auc } from '../../stats/auc.ts';
import { aucInterval, pairedDifference } from '../../stats/intervals.ts';
import { slowestRecording } from '../../study/plan/choose-montage.ts';
import type { Protocol } from '../../study/plan/protocol.ts';
import type { BareLab } from '../bare-lab.ts';
import { pooler } from '../pooling.ts';
import type { ForestJob, ForestResult } from './channel-forest.ts';
import { halvesOf } from './halves.ts';
import { bestFirst } from './rankings.ts';
import { readCohort, type Reading } from './reading.ts';
import type { ForestRanking } from './results.ts';
import { GROW_FOREST } from './routines.ts';

/** The channel counts of Maher et al., section 4.1. */
const KEPT_COUNTS = [10, 6];

type Split = Pick<ForestJob, 'train' | 'scored'>;

/** A way to choose channels, given the importance that a split's training side shows. */
interface ChannelSet {
  name: string;
  choose(importance: number[], split: number): number[];
}

const top = (importance: number[], count: number): number[] => bestFirst(importance).slice(0, count);

interface Forests extends Reading {
  /** Grows a forest for each job, on all channels unless it names some. */
  grow(label: string, jobs: (Split & { channels?: number[] })[]): Promise<ForestResult[]>;
}

async function openForests(cohort: BareLab): Promise<Forests> {
  const { entries, montage, seed } = cohort;
  const reading = await readCohort(cohort, spectrumReader(slowestRecording(entries, montage).rateHz));
  // The montage's order makes a forest depend on which channels it has, and not on how they were ranked.
  const inOrder = (channels?: number[]): number[] =>
    range(montage.channels.length).filter((own) => channels?.includes(own) ?? true);
  return {
    ...reading,
    grow: (label, jobs) =>
      reading.run(
        label,
        GROW_FOREST,
        jobs.map((job) => ({ ...job, channels: inOrder(job.channels), seed })),
      ),
  };
}

/** `[sets, splits]`: first the forests on all channels, then those on the channels that each set takes from them. */
async function growOnSets(
  { grow }: Forests,
  whose: string,
  splits: Split[],
  sets: ChannelSet[],
): Promise<ForestResult[][]> {
  const full = await grow(`${whose}, all channels`, splits);
  const jobs = sets.flatMap(({ choose }) =>
    splits.map((split, i) => ({ ...split, channels: choose(full[i].importance, i) })),
  );
  const reduced = await grow(`${whose}, fewer channels`, jobs);
  return [full, ...sets.map(() => reduced.splice(0, splits.length))];
}

/** Each channel's importance to one forest on everyone. */
export async function forestImportance(cohort: BareLab): Promise<number[]> {
  const { grow, planned } = await openForests(cohort);
  return (await grow('Growing the forest', [{ train: range(planned.length), scored: [] }]))[0].importance;
}

/** Maher et al., section 4.1, for the cohort and for each patient. */
export async function forestRanking(cohort: BareLab, { kind, folds }: Protocol): Promise<ForestRanking> {
  const forests = await openForests(cohort);
  const { set, planned, grow } = forests;
  const windowsNamed = (ids: string[]): number[] => windowsOf(set, subjectsNamed(set, ids));
  const channelCount = cohort.montage.channels.length;
  const counts = KEPT_COUNTS.filter((count) => count < channelCount);
  const fewest = counts.slice(-1);
  const namesOf = (sets: ChannelSet[]): string[] => [`All ${channelCount}`, ...sets.map(({ name }) => name)];
  const topSets = (title: string): ChannelSet[] =>
    counts.map((count) => ({ name: `${title} ${count}`, choose: (importance) => top(importance, count) }));

  // The bottom of the ranking is a control: it shows how much of what the top keeps is owed to the ranking.
  const cohortSets = topSets('Top').concat(
    fewest.map((count) => ({ name: `Bottom ${count}`, choose: (importance) => bestFirst(importance).slice(-count) })),
  );
  const splits = folds.map(({ train, test }) => ({ train: windowsNamed(train), scored: windowsNamed(test) }));
  const byFold = await growOnSets(forests, 'Cohort', splits, cohortSets);
  const pool = pooler(
    set,
    folds.map(({ test }) => test),
  );
  const aucs = byFold.map((results) => pool.aucs(results.map(({ scores }) => scores)));

  const patients = folds
    .flatMap(({ test }, fold) => test.map((id) => ({ id, fold, own: windowsNamed([id]) })))
    .filter(({ own }) => new Set(own.map((window) => set.labels[window])).size === 2)
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  // A holdout's test subjects stay out of the cohort's ranking, as they do of the study's own.
  const everyone =
    kind === 'holdout' ? windowsNamed([...folds[0].train, ...folds[0].validation]) : range(planned.length);
  const [whole, ...personal] = await grow(
    'Ranking channels',
    [everyone, ...patients.map(({ own }) => own)].map((train) => ({ train, scored: [] })),
  );

  const turns = patients.flatMap((patient) => {
    const halves = halvesOf(cohort.entries, planned, patient.own)?.halves ?? [];
    return halves.map((train, half) => ({ patient, train, scored: halves[1 - half] }));
  });
  const patientSets = topSets('Own top').concat(
    fewest.map((count) => ({
      name: `Cohort’s top ${count}`,
      choose: (_, turn) => top(byFold[0][turns[turn].patient.fold].importance, count),
    })),
  );
  const byTurn = await growOnSets(
    forests,
    'Patients',
    turns.map(({ train, scored }) => ({ train, scored })),
    patientSets,
  );

  const short = (values: number[]): number[] => values.map((value) => Number(value.toFixed(5)));
  return {
    windows: forests.counts,
    importance: short(whole.importance),
    kept: namesOf(cohortSets).map((name, i) => ({
      name,
      auc: aucInterval(aucs[i], pool.counts),
      difference: pairedDifference(aucs[i], aucs[0], pool.counts),
    })),
    patientSets: namesOf(patientSets),
    patients: patients.map((patient, i) => {
      const own = range(turns.length).filter((turn) => turns[turn].patient === patient);
      const meanAuc = (results: ForestResult[]): number =>
        mean(own, (turn) =>
          auc(
            results[turn].scores,
            turns[turn].scored.map((window) => set.labels[window]),
          ),
        )!;
      return {
        id: patient.id,
        importance: short(personal[i].importance),
        auc: own.length > 0 ? short(byTurn.map(meanAuc)) : null,
      };
    }),
  };
}
