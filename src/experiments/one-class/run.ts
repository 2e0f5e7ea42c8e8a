import { groups, mean, range, sum } from 'd3-array';
import { advise, InputError } from '../../errors/input-error.ts';
import type { DatasetEntry } from '../../recordings/recording.ts';
import { placementOf } from '../../recordings/sites/placement.ts';
import { inReadingOrder } from '../../scalp/electrodes.ts';
import { bipolarMontage } from '../../scalp/montages.ts';
import { derive } from '../../signal/derivation.ts';
import { readSeconds } from '../../signal/seconds.ts';
import type { PlannedWindow } from '../../signal/window-plan.ts';
import { slowestRecording } from '../../study/plan/choose-montage.ts';
import { taskOf } from '../../tasks/tasks.ts';
import { type BareLab, bareLabOf } from '../bare-lab.ts';
import type { Lab } from '../lab.ts';
import { featureReader } from './detectors/features.ts';
import { evenly, FEWEST_WINDOWS, FOLDS } from './detectors/protocol.ts';
import { ONE_CLASS, type OneClass } from './results.ts';
import { SCORE_FOLD } from './routines.ts';
import { checkSetups, MASTOIDS, paperSetups, type Setup, setupOfDesign, signatureOf } from './setups.ts';

/** Of one class in one person. More would cost time, and move the scores little. */
const MOST_SECONDS = 600;
const LABEL = 'Scoring set-ups';

type Chosen = Pick<OneClass, 'subjects' | 'subjectsLeftOut' | 'windows'> & { planned: PlannedWindow[] };

/** The windows of the subjects who have enough of both classes, each class in order of time. */
function chooseWindows({ entries, windows, windowSeconds }: BareLab, usable: readonly DatasetEntry[]): Chosen {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const pathOf = ({ entry }: PlannedWindow): string => entries[entry].recording.path;
  const inTime = windows
    .filter(({ scorable }) => scorable)
    .sort((a, b) => compare(pathOf(a), pathOf(b)) || a.onsetSeconds - b.onsetSeconds);
  const people = groups(inTime, ({ entry }) => entries[entry].subject).map(([id, own]) => ({
    id,
    classes: [0, 1].map((wanted) =>
      own.filter(({ label, entry }) => label === wanted && usable.includes(entries[entry])),
    ),
  }));
  const able = people.filter(({ classes }) => classes.every(({ length }) => length >= FEWEST_WINDOWS));
  const piles = able.flatMap(({ classes }) => classes);
  const planned = piles.flatMap((own) =>
    evenly(own, Math.max(FEWEST_WINDOWS, Math.floor(MOST_SECONDS / windowSeconds))),
  );
  return {
    subjects: able.map(({ id }) => id),
    subjectsLeftOut: people.filter((person) => !able.includes(person)).map(({ id }) => id),
    windows: { used: planned.length, available: sum(piles, ({ length }) => length) },
    planned,
  };
}

/** The first channel that some recording cannot give. */
function firstGap(entries: readonly DatasetEntry[], channels: string[]): { path: string; channel: string } | null {
  for (const channel of channels) {
    const lacking = entries.find(({ recording }) => !derive(recording.signals, channel));
    if (lacking) return { path: lacking.recording.path, channel };
  }
  return null;
}

function commonElectrodes(entries: readonly DatasetEntry[]): string[] {
  const lists = entries.map(({ recording }) => recording.signals.flatMap(({ name }) => name?.split('-') ?? []));
  return inReadingOrder(lists[0].filter((name) => lists.every((list) => list.includes(name))));
}

/** A set-up is read by itself, so that its scores do not depend on what is scored beside it. */
async function scoreSetup(
  cohort: BareLab,
  { subjects, planned }: Chosen,
  setup: Setup,
  advance: (folds: number) => void,
): Promise<OneClass['setups'][number]['detectors']> {
  const { entries, seed, perform } = cohort;
  const montage = bipolarMontage('set-up', setup.channels.toSorted());
  const reader = featureReader(slowestRecording(entries, montage).rateHz);
  const windows = await readSeconds({ ...cohort, montage, windows: planned }, reader, (done) => {
    if (done % 100 === 1) advance(0);
  });
  const jobs = subjects.flatMap((subject) =>
    range(FOLDS).map((fold) => ({ subject, fold, seed, stream: signatureOf(setup) })),
  );
  const outcomes = await perform(SCORE_FOLD, { montage, windows }, jobs, () => advance(1));
  return outcomes[0].map(({ method, trainedOn }, detector) => {
    const bySubject = subjects.map((_, i) => range(FOLDS).map((fold) => outcomes[i * FOLDS + fold][detector]));
    return {
      method,
      trainedOn,
      auc: bySubject.map((folds) => Number(mean(folds, ({ auc }) => auc)!.toFixed(5))),
      confusions: bySubject.map((folds) => folds.map(({ confusion }) => confusion)),
    };
  });
}

/**
 * Scores the user's set-ups, and the paper's if asked. One of the user's that cannot be scored is an error. One of the
 * paper's is only listed with its reason, as a new study must not be lost over it.
 */
export async function scoreSetups(cohort: BareLab, own: readonly Setup[], withPaper: boolean): Promise<OneClass> {
  const { montage, windowSeconds, report } = cohort;
  // A detector learns from one person alone, so nothing can stand in for a channel that they lack.
  const whole = cohort.entries.filter(
    (entry) =>
      !firstGap(
        [entry],
        montage.channels.map(({ name }) => name),
      ),
  );
  const entries = whole.length > 0 ? whole : cohort.entries;
  const chosen = chooseWindows(cohort, entries);
  const { subjects, subjectsLeftOut, windows } = chosen;
  const tooShort = subjects.length === 0 && `Nobody has ${FEWEST_WINDOWS} windows of ${windowSeconds} s in each class.`;
  for (const { name, channels } of own) {
    if (tooShort)
      throw new InputError(
        `${tooShort} The method trains and tests within a person. Use longer recordings, or shorter windows.`,
      );
    const gap = firstGap(entries, channels);
    if (gap)
      throw new InputError(
        `${gap.path} cannot give ${gap.channel}, which the set-up "${name}" needs. Pair electrodes that every recording has against one reference.`,
      );
  }

  const mastoid = (withPaper && MASTOIDS.find((name) => !firstGap(entries, [`T7-${name}`]))) || null;
  const paper = (withPaper ? paperSetups(mastoid ?? MASTOIDS[0]) : []).map((setup) => {
    const gap = firstGap(entries, setup.channels);
    return { setup, reason: tooShort || (gap && `The recordings cannot give ${gap.channel}.`) };
  });
  const wanted = [...paper.flatMap(({ setup, reason }) => (reason ? [] : setup)), ...own];
  let done = 0;
  const advance = (folds: number): void => report(LABEL, (done += folds), wanted.length * subjects.length * FOLDS);
  const setups: OneClass['setups'] = [];
  for (const setup of wanted) {
    const detectors = await scoreSetup(cohort, chosen, setup, advance);
    setups.push({ ...setup, fromPaper: !own.includes(setup), detectors });
  }
  const { sites } = placementOf(entries);
  return {
    subjects,
    subjectsLeftOut,
    windows,
    electrodes: commonElectrodes(entries),
    ...(sites.length > 0 && { sites }),
    mastoid,
    setups,
    unscored: paper.flatMap(({ setup: { name }, reason }) => (reason ? { name, reason } : [])),
  };
}

/** Adds set-ups to those that the study holds, in place of any with the same names. */
export async function runOneClass(
  lab: Lab,
  { setups = [], electrodes }: { setups?: Setup[]; electrodes?: string[] },
): Promise<OneClass> {
  const { study } = lab;
  const design = electrodes && setupOfDesign(study.montage, electrodes);
  if (design?.channels.length === 0) {
    throw new InputError(
      `${design.name} makes no design of ${study.montage.id}. Name the electrodes of one that ${study.name} has, or ${advise('name channels with --setup', 'add a set-up with channels of your own')}.`,
    );
  }
  const own = [...setups, ...(design ? [design] : [])];
  const { hasPaperSetups = false } = taskOf(study.provenance);
  checkSetups(own, hasPaperSetups);
  const earlier = ONE_CLASS.of(study);
  const withPaper = hasPaperSetups && (!earlier || own.length === 0);
  const added = await scoreSetups(bareLabOf(lab), own, withPaper);
  const kept = (earlier?.setups ?? []).filter(({ name }) => !added.setups.some((other) => other.name === name));
  return withPaper
    ? { ...added, setups: [...added.setups, ...kept] }
    : { ...(earlier ?? added), setups: [...kept, ...added.setups] };
}
