import { advise, InputError } from '../../errors/input-error.ts';
import { channelNamesOf, designNamed } from '../../scalp/designs.ts';
import { inReadingOrder, readSiteName } from '../../scalp/electrodes.ts';
import { isWhollyDrawn } from '../../scalp/layout.ts';
import type { Montage } from '../../scalp/montages.ts';

/** Named channels. Unlike a design, a set-up can pair any two electrodes, and needs no montage. */
export interface Setup {
  name: string;
  channels: string[];
}

/** The autoencoder's size grows with the square of this. It is enough for the whole of every bipolar montage. */
export const MOST_CHANNELS = 24;
export const LONGEST_NAME = 60;

export const REFERENCE_SETUP = 'CzOz';
/** The paper's reference electrode is on the right mastoid, M2. The others can stand in for it, nearest first. */
export const MASTOIDS = ['M2', 'A2', 'TP10', 'T10'];

/** Ferrari et al. (2021), section IV-B. */
export function paperSetups(mastoid: string): Setup[] {
  return Object.entries({
    [REFERENCE_SETUP]: 'Cz-Oz',
    all: 'T7-Cz Fp1-Fp2 Cz-ref T7-ref Oz-ref Fp1-ref',
    noCz: 'Fp1-Fp2 T7-ref Oz-ref',
    wearable: 'Fp1-Fp2 T7-ref',
    refT7: 'T7-ref',
    Fp1Fp2: 'Fp1-Fp2',
  }).map(([name, channels]) => ({ name, channels: channels.replaceAll('ref', mastoid).split(' ') }));
}

export function electrodesOf({ channels }: Pick<Setup, 'channels'>): string[] {
  return inReadingOrder(channels.flatMap((name) => name.split('-')));
}

/** The same for two lists of the same channels, whatever their order. */
export const signatureOf = ({ channels }: Setup): string => channels.toSorted().join();

/** A user's set-up. Without a name it is called after its channels. */
export function ownSetup(name: string, channels: string[]): Setup {
  return { name: name.slice(0, LONGEST_NAME).toWellFormed().trim() || channels.join(' '), channels };
}

/** Refuses what is wrong with a user's set-ups whatever the recordings. Only beside the paper's may there be none. */
export function checkSetups(setups: readonly Setup[], besidePaper: boolean): void {
  if (setups.length === 0 && !besidePaper)
    throw new InputError(
      `This task has no set-ups of its own. ${advise('Name one with --setup', 'Add one by its channels')}, such as F7-T7,F8-T8.`,
    );
  const taken = new Set(paperSetups(MASTOIDS[0]).map(({ name }) => name));
  for (const { name, channels } of setups) {
    if (channels.length === 0 || channels.length > MOST_CHANNELS)
      throw new InputError(`The set-up "${name}" has ${channels.length} channels. Give it 1 to ${MOST_CHANNELS}.`);
    if (taken.has(name))
      throw new InputError(`The name "${name}" is taken by the paper or by another set-up. Choose another.`);
    taken.add(name);
    const pairs = channels.map((channel) => channel.split('-').sort().join());
    const repeated = channels.find((_, i) => pairs.indexOf(pairs[i]) < i);
    if (repeated) throw new InputError(`The set-up "${name}" has ${repeated} twice. Name each pair once.`);
  }
}

/** Reads `Fp1-Fp2,T7-T10:My band`. */
export function parseSetup(text: string): Setup {
  const [list, ...name] = text.split(':');
  const channels = list
    .split(/[,\s]+/)
    .filter(Boolean)
    .map((word) => {
      const ends = word.split('-').map(readSiteName);
      if (ends.length === 2 && !ends.includes(null) && ends[0] !== ends[1]) return ends.join('-');
      throw new InputError(`"${word}" is no channel. Join two different electrodes by a hyphen, as in Fp1-Fp2,T7-T10.`);
    });
  return ownSetup(name.join(':'), channels);
}

/** The drawn channels, or those that a design has in its montage. There are none if it does not fit the montage. */
export function setupOfDesign(montage: Montage, electrodes: readonly string[]): Setup {
  if (isWhollyDrawn(electrodes)) return { name: electrodes.join(' '), channels: [...electrodes] };
  return { name: electrodes.join(' '), channels: channelNamesOf(montage, designNamed(montage, electrodes) ?? []) };
}
