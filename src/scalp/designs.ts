import { channelsAgainst, isPaired, type Montage, pairIndex, partnerOf } from './montages.ts';

/** A set of electrodes, as rising indices into a montage's electrodes. */
export type Design = readonly number[];

/** A layout lists electrodes (`F7`), which the study wires, or channels (`F7-T7`), which are scored as drawn. */
export const electrodesOfLayout = (layout: readonly string[]): string[] => [
  ...new Set(layout.flatMap((name) => name.split('-'))),
];

export function fullDesign(montage: { electrodes: readonly string[] }): Design {
  return montage.electrodes.map((_, index) => index);
}

export function toDesign(electrodes: Iterable<number>): Design {
  return [...new Set(electrodes)].sort((a, b) => a - b);
}

/** The design with these electrodes, or null if the montage lacks any of them. */
export function designNamed(montage: Montage, names: readonly string[]): Design | null {
  const indices = names.map((name) => montage.electrodes.indexOf(name));
  return indices.includes(-1) ? null : toDesign(indices);
}

export function electrodeNamesOf(montage: Montage, design: Design): string[] {
  return design.map((electrode) => montage.electrodes[electrode]);
}

/** Indices of the montage's channels that the design's own electrodes make. */
export function channelsOf(montage: Montage, design: Design): number[] {
  if (isPaired(montage)) {
    const pairs: number[] = [];
    for (let i = 1; i < design.length; i++) for (let j = 0; j < i; j++) pairs.push(pairIndex(design[j], design[i]));
    return pairs;
  }
  const present = new Uint8Array(montage.electrodes.length);
  for (let i = 0; i < design.length; i++) present[design[i]] = 1;
  const channels: number[] = [];
  for (let channel = 0; channel < montage.channels.length; channel++) {
    const ends = montage.channels[channel].electrodes;
    if (present[ends[0]] & present[ends[ends.length - 1]]) channels.push(channel);
  }
  return channels;
}

/** The channels that a device would have. In a pair montage, any that join all of its electrodes score the same. */
export function channelNamesOf(montage: Montage, design: Design): string[] {
  if (isPaired(montage)) return channelsAgainst(montage, electrodeNamesOf(montage, design));
  return channelsOf(montage, design).map((channel) => montage.channels[channel].name);
}

/** The electrodes of which a feasible design must hold at least one beside this electrode. */
export function pairableWith(montage: Montage, electrode: number): number[] {
  if (montage.kind === 'symmetric') return [partnerOf(montage, electrode)];
  return montage.channels
    .filter(({ electrodes }) => electrodes.includes(electrode))
    .flatMap(({ electrodes }) => electrodes.filter((other) => other !== electrode));
}

/** The electrodes that make a design infeasible: no neighbour to pair with, or no mirror image. */
export function isolatedIn(montage: Montage, design: Design): number[] {
  return design.filter((electrode) => !pairableWith(montage, electrode).some((other) => design.includes(other)));
}

export function isFeasible(montage: Montage, design: Design): boolean {
  return design.length >= 2 && isolatedIn(montage, design).length === 0;
}
