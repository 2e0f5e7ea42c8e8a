// Recordings without events, which train a study's models and give its designs false alarms an hour.

import { advise, InputError } from '../../errors/input-error.ts';
import type { Dataset, DatasetEntry } from '../../recordings/recording.ts';
import { isPaired } from '../../scalp/montages.ts';
import { derive, shareGiving } from '../../signal/derivation.ts';
import { labelsIn } from '../../signal/stretches.ts';
import { taskOf, TASKS } from '../../tasks/tasks.ts';
import type { Provenance } from '../provenance.ts';
import { listOf } from '../words.ts';
import { asStudyReads } from './front-end.ts';
import type { Recipe } from './plan.ts';
import { hoursOf } from './survey.ts';
import { channelsAmong, recordedIn } from './wiring.ts';

export interface BackgroundPlan {
  /** Their events are only those that the task detects, which are not background. */
  entries: DatasetEntry[];
  skipped: Dataset['skipped'];
  /** Every channel that all of them measure. */
  channels: string[];
  account: NonNullable<Provenance['background']>;
}

/** Whether a study's models score any channel alike and from its own window alone, so that it can keep their tracks. */
export function canHaveTracks({ montage, provenance }: Pick<Recipe, 'montage' | 'provenance'>): boolean {
  const { training, protocol, prototypes } = provenance;
  return (
    !!taskOf(provenance).raisesAlarms &&
    !!training.tokenRank &&
    !isPaired(montage) &&
    protocol.kind !== 'applied' &&
    prototypes.from === 'training'
  );
}

/** Fails where a study cannot take background. */
export function checkTakesBackground(recipe: Pick<Recipe, 'montage' | 'provenance'>): void {
  const { task, protocol } = recipe.provenance;
  if (!taskOf(recipe.provenance).raisesAlarms) {
    const others = TASKS.filter(({ raisesAlarms }) => raisesAlarms).map(({ id }) => `"${id}"`);
    throw new InputError(`${task.name} raises no alarms, so it takes no background. That is for ${listOf(others)}.`);
  }
  if (!canHaveTracks(recipe) || recipe.montage.kind !== 'bipolar')
    throw new InputError(
      'Background needs a bipolar montage, the preset "compact" and prototypes from training. Change those, or leave it out.',
    );
  if (protocol.unit)
    throw new InputError(
      'Background is held out by person, and this study has too few people for that. Add people, or put the recordings with the others.',
    );
}

/** A person with the id of one of the study's is held out with them, in case they are the same. The rest are dealt out. */
function foldsOf(people: readonly string[], { folds, kind }: Provenance['protocol']): string[][] {
  const known = new Set(folds.flatMap((fold) => Object.values(fold).flat()));
  const strangers = people.filter((id) => !known.has(id));
  // A holdout has one model, which is tested on half of them.
  const piles = kind === 'holdout' ? 2 : folds.length;
  return folds.map(({ validation, test }, fold) => [
    ...people.filter((id) => validation.includes(id) || test.includes(id)),
    ...strangers.filter((_, place) => place % piles === fold),
  ]);
}

export function planBackground(dataset: Dataset, recipe: Pick<Recipe, 'montage' | 'provenance'>): BackgroundPlan {
  const { montage, provenance } = recipe;
  const { name } = dataset.source;
  const { windowSeconds } = provenance.features;
  const shareOf = shareGiving(dataset.entries);
  const channels = recordedIn(dataset.entries, montage)
    .flatMap((sites) => channelsAmong(montage, sites))
    .filter((channel) => shareOf(channel) > 0.5);
  if (channels.length === 0)
    throw new InputError(
      `${name} cannot be background: most of its recordings share no two known electrodes. Name its signals${advise(' with --rename', '')}, or give recordings of one device.`,
    );

  const faultOf = ({ recording }: DatasetEntry): string | null => {
    const lacking = channels.find((channel) => !derive(recording.signals, channel));
    if (lacking) return `cannot give ${lacking}, as the rest of the background can`;
    return recording.segments.some(({ durationSeconds }) => durationSeconds >= windowSeconds)
      ? null
      : `has no unbroken ${windowSeconds} s`;
  };
  const leftOut = dataset.entries.flatMap((entry) => {
    const [{ path }, fault] = [entry.recording, faultOf(entry)];
    return fault ? { path, reason: `${path} ${fault}.` } : [];
  });
  const usable = dataset.entries.filter((entry) => !faultOf(entry));
  if (usable.length === 0)
    throw new InputError(`${name} cannot be background: ${leftOut[0].reason} Give longer recordings of one device.`);

  const detected = [...provenance.task.rule.positive, ...taskOf(provenance).ruleFor(labelsIn(usable)).positive];
  const entries = usable.map((entry) => ({
    ...entry,
    events: (entry.events ?? []).filter(({ label }) => detected.includes(label)),
  }));
  const skipped = [...dataset.skipped, ...leftOut];
  const subjects = [...new Set(entries.map(({ subject }) => subject))].sort();
  return {
    entries: asStudyReads(entries, provenance),
    skipped,
    channels,
    account: {
      data: {
        ...dataset.source,
        recordings: entries.length,
        recordingsLeftOut: skipped.length,
        hours: hoursOf(entries),
      },
      subjects,
      heldOut: foldsOf(subjects, provenance.protocol),
    },
  };
}
