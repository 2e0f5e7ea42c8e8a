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
}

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
  const keep = (names: readonly string[]): Montage => ({
    ...(montage.kind === 'bipolar' ? bipolarMontage : symmetricMontage)(
      montage.id.replace(/(-partial)?$/, '-partial'),
      names,
    ),
    ...(montage.sites && { sites: montage.sites }),
  });
  let part = keep(montage.channels.map(({ name }) => name).filter((name) => channelNames.includes(name)));
  if (part.kind === 'symmetric') part = keep(part.electrodes.filter((_, index) => partnerOf(part, index) >= 0));
  const signature = ({ channels }: Montage): string => channels.map(({ name }) => name).join();
  return [...(montage.sites ? [] : MONTAGES), montage].find((known) => signature(known) === signature(part)) ?? part;
}
