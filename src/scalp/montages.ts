import { least } from 'd3-array';
import { InputError } from '../errors/input-error.ts';
import {
  distanceCm,
  type Electrode,
  electrodeNamed,
  inReadingOrder,
  mirrorOf,
  recogniseElectrode,
} from './electrodes.ts';

/** A signal derived from electrodes: one electrode's own, or the first minus the second. */
export interface Channel {
  name: string;
  /** Indices into the montage's electrodes. A design has the channel when it has all of them. */
  electrodes: number[];
}

/** The electrodes and channels on offer, and with its kind, the rule for which designs are feasible. */
export interface Montage {
  id: string;
  kind: 'bipolar' | 'symmetric';
  electrodes: string[];
  channels: Channel[];
  /** The positions that came with the recordings, and not from the 10-5 system. A part of a montage keeps them all. */
  sites?: Electrode[];
  /** Set where each channel is one electrode against the recording's reference, and a design is charged for that one too. */
  chargesReference?: true;
}

/** Whether a design needs nothing but its own electrodes, or also the reference that they were recorded against. */
export type ReferenceKind = (typeof REFERENCE_KINDS)[number];
export const REFERENCE_KINDS = ['own', 'recorded'] as const;

export const referenceOf = ({ channels }: Pick<Montage, 'channels'>): ReferenceKind =>
  channels[0]?.electrodes.length === 1 ? 'recorded' : 'own';

/** Whether it is a `pairMontage`. */
export const isPaired = (montage: Montage): boolean => montage.kind === 'symmetric' && referenceOf(montage) === 'own';

export function siteOf({ sites }: Pick<Montage, 'sites'>, name: string): Electrode {
  return sites?.find((site) => site.name === name) ?? electrodeNamed(name);
}

/** Whether `siteOf` knows where this electrode is. The montage need not use it. */
export function hasPosition({ sites }: Pick<Montage, 'sites'>, name: string): boolean {
  return recogniseElectrode(name) === name || (sites ?? []).some((site) => site.name === name);
}

/** The montage with those of these positions that concern it. */
export function withSites(montage: Montage, sites: readonly Electrode[]): Montage {
  const own = sites.filter(({ name }) => montage.electrodes.includes(name));
  return own.length > 0 ? { ...montage, sites: own } : montage;
}

/** Makes a bipolar montage from channel names such as `F7-T7`. */
export function bipolarMontage(id: string, channelNames: readonly string[], sites: readonly Electrode[] = []): Montage {
  const electrodes = inReadingOrder(channelNames.flatMap((name) => name.split('-')));
  const channels = channelNames.map((name) => ({
    name,
    electrodes: name.split('-').map((end) => electrodes.indexOf(end)),
  }));
  return withSites({ id, kind: 'bipolar', electrodes, channels }, sites);
}

export function symmetricMontage(
  id: string,
  electrodeNames: readonly string[],
  sites: readonly Electrode[] = [],
): Montage {
  const electrodes = inReadingOrder(electrodeNames);
  const channels = electrodes.map((name, index) => ({ name, electrodes: [index] }));
  return withSites({ id, kind: 'symmetric', electrodes, channels }, sites);
}

/** Where a pair montage has the channel between two of its electrodes. */
export const pairIndex = (earlier: number, later: number): number => (later * (later - 1)) / 2 + earlier;

/** A symmetric space in which k electrodes are k - 1 channels. Those give the difference of any two, so it has them all. */
export function pairMontage(id: string, electrodeNames: readonly string[], sites: readonly Electrode[] = []): Montage {
  const electrodes = inReadingOrder(electrodeNames);
  const channels = electrodes.flatMap((name, later) =>
    electrodes.slice(0, later).map((other, earlier) => ({ name: `${other}-${name}`, electrodes: [earlier, later] })),
  );
  return withSites({ id, kind: 'symmetric', electrodes, channels }, sites);
}

/** What a model reads of a device with these channels: in a pair montage, every difference that they add up to. */
export function channelsRead(montage: Montage, channelNames: readonly string[]): string[] {
  if (!isPaired(montage)) return [...channelNames];
  let groups: string[][] = [];
  for (const ends of channelNames.map((name) => name.split('-'))) {
    const joined = groups.filter((group) => ends.some((end) => group.includes(end)));
    groups = [...groups.filter((group) => !joined.includes(group)), [...ends, ...joined.flat()]];
  }
  return groups.flatMap((group) => pairMontage('', group).channels.map(({ name }) => name));
}

/** Each of the electrodes against one of them: the one named, or else the one nearest to the midline. */
export function channelsAgainst(montage: Montage, electrodes: readonly string[], reference?: string): string[] {
  const common = reference ?? least(electrodes, (name) => Math.abs(siteOf(montage, name).xCm));
  return electrodes.filter((name) => name !== common).map((name) => `${name}-${common}`);
}

/** Electrodes that were put on by hand, and then measured, miss each other's mirror image by up to this. */
const MIRROR_TOLERANCE_CM = 2;

const partners = new WeakMap<Montage, number[]>();

/** Two sites are partners when each is the nearest to the other's mirror image. */
function partnersByPosition(montage: Montage): number[] {
  const names = new Set([...montage.electrodes, ...montage.sites!.map(({ name }) => name)]);
  const sites = [...names].map((name) => siteOf(montage, name));
  const nearest = sites.map((site) => {
    const gapsCm = sites.map((other) => distanceCm({ ...site, xCm: -site.xCm }, other));
    const leastCm = Math.min(...gapsCm);
    return leastCm <= MIRROR_TOLERANCE_CM ? gapsCm.indexOf(leastCm) : -1;
  });
  return nearest.map((other, own) => (nearest[other] === own && other < montage.electrodes.length ? other : -1));
}

/** The electrode's partner across the midline (itself on the midline), or -1 where the montage has none. */
export function partnerOf(montage: Montage, electrode: number): number {
  if (montage.sites) {
    if (!partners.has(montage)) partners.set(montage, partnersByPosition(montage));
    return partners.get(montage)![electrode];
  }
  const name = montage.electrodes[electrode];
  const mirror = montage.electrodes.indexOf(mirrorOf(name));
  // OpenBMI lists TTP7h and TPP8h, which its design space treats as a pair.
  const openBmiPair = ['TTP7h', 'TPP8h'];
  if (mirror >= 0 || !openBmiPair.includes(name)) return mirror;
  const other = openBmiPair[1 - openBmiPair.indexOf(name)];
  return montage.electrodes.includes(mirrorOf(other)) ? -1 : montage.electrodes.indexOf(other);
}

const chain = (path: string): string[] => {
  const stops = path.split(' ');
  return stops.slice(1).map((stop, index) => `${stops[index]}-${stop}`);
};
const withMirrors = (names: string): string[] => names.split(' ').flatMap((name) => [name, mirrorOf(name)]);

const LONGITUDINAL = ['Fp1 F7 T7 P7 O1', 'Fp1 F3 C3 P3 O1', 'Fp2 F8 T8 P8 O2', 'Fp2 F4 C4 P4 O2'].flatMap(chain);

export const MONTAGES: readonly Montage[] = [
  bipolarMontage('double-banana-20', [...LONGITUDINAL, ...chain('Fz Cz Pz'), ...chain('C3 Cz C4')]),
  bipolarMontage('double-banana-18', [...LONGITUDINAL, ...chain('Fz Cz Pz')]),
  bipolarMontage('tcp-22', [...LONGITUDINAL, ...chain('A1 T7 C3 Cz C4 T8 A2')]),
  symmetricMontage('openbmi-62', [
    ...withMirrors('Fp1 AF3 AF7 Fz F3 F7 F9 FC1 FC3 FC5 FT9 FTT9h Cz C1 C3 C5 T7 CPz CP1 CP3 CP5 TP7 TP9 TPP9h'),
    ...withMirrors('Pz P1 P3 P7 POz PO3 PO9 Oz O1'),
    'TTP7h',
    'TPP8h',
  ]),
  symmetricMontage('physionet-64', [
    ...withMirrors('Fpz Fp1 AFz AF3 AF7 Fz F1 F3 F5 F7 FCz FC1 FC3 FC5 FT7 Cz C1 C3 C5 T7 T9'),
    ...withMirrors('CPz CP1 CP3 CP5 TP7 Pz P1 P3 P5 P7 POz PO3 PO7 Oz O1 Iz'),
  ]),
];

export function montageNamed(id: string): Montage {
  const montage = MONTAGES.find((candidate) => candidate.id === id.toLowerCase());
  if (!montage) {
    throw new InputError(`There is no montage "${id}". Choose one of ${MONTAGES.map(({ id }) => id).join(', ')}.`);
  }
  return montage;
}

/** The part of a montage that keeps only the named channels. It takes a built-in montage's name if it equals one. */
export function restrictMontage(montage: Montage, channelNames: readonly string[]): Montage {
  const { id, kind, sites, chargesReference } = montage;
  const make = kind === 'bipolar' ? bipolarMontage : isPaired(montage) ? pairMontage : symmetricMontage;
  const keep = (names: readonly string[]): Montage => ({
    ...make(id.replace(/(-partial)?$/, '-partial'), names),
    ...(sites && { sites }),
  });
  const wanted = new Set(channelNames);
  const names = montage.channels.map(({ name }) => name).filter((name) => wanted.has(name));
  let part = keep(kind === 'bipolar' ? names : names.flatMap((name) => name.split('-')));
  if (kind === 'symmetric') part = keep(part.electrodes.filter((_, index) => partnerOf(part, index) >= 0));
  const signature = (own: Montage): string =>
    (own.kind === 'bipolar' ? own.channels.map(({ name }) => name) : own.electrodes).join();
  const same = [...(sites ? [] : MONTAGES), montage].find((known) => signature(known) === signature(part));
  return {
    ...(same === montage ? montage : part),
    id: (same ?? part).id,
    ...(chargesReference && { chargesReference }),
  };
}
