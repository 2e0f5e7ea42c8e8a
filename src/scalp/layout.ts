// A layout lists electrodes (`F7`), which the study wires, or channels (`F7-T7`), which are scored as drawn.

import { sort } from 'd3-array';
import { InputError } from '../errors/input-error.ts';
import { channelNamesOf, designNamed, electrodesOfLayout } from './designs.ts';
import { inReadingOrder, readSiteName } from './electrodes.ts';
import { channelsRead, type Montage } from './montages.ts';

type Layout = readonly string[];

const isChannel = (name: string): boolean => name.includes('-');
/** The same for a channel and its reverse. */
const keyOf = (name: string): string => name.split('-').sort().join('-');

export const drawnChannelsOf = (layout: Layout): string[] => layout.filter(isChannel);
export const isDrawn = (layout: Layout): boolean => layout.some(isChannel);
/** Whether it leaves no electrode for the study to wire. */
export const isWhollyDrawn = (layout: Layout): boolean => isDrawn(layout) && layout.every(isChannel);
export const sitesOfLayout = (layout: Layout): string[] => inReadingOrder(electrodesOfLayout(layout));

/** Whether they name the same electrodes and channels, in any order and either way round. */
export function isSameLayout(a: Layout, b: Layout): boolean {
  const [first, second] = [a, b].map((own) => [...new Set(own.map(keyOf))].sort().join());
  return first === second;
}

/** The one way to write a layout: each channel once, front to back, and then the electrodes that are in none. */
export function inLayoutOrder(layout: Layout): string[] {
  const sites = sitesOfLayout(layout);
  const channels = [...new Map(drawnChannelsOf(layout).map((name) => [keyOf(name), name])).values()];
  const wired = electrodesOfLayout(channels);
  const placeOf = (end: number) => (name: string) => sites.indexOf(name.split('-')[end]);
  return [...sort(channels, placeOf(0), placeOf(1)), ...sites.filter((site) => !wired.includes(site))];
}

/** An electrode or a channel by its modern name. Sites outside the 10-5 system are taken on trust. */
export function readLayoutPart(spelling: string): string | null {
  const ends = spelling.split('-').map(readSiteName);
  return ends.length > 2 || ends.includes(null) || ends[0] === ends[1] ? null : ends.join('-');
}

/** What is wrong with a part that cannot be read, to follow its quoted spelling. */
export const whyNoLayoutPart = (spelling: string): string =>
  isChannel(spelling)
    ? 'is no channel. Join two different electrodes by a hyphen, as in F7-T7,F8-T8.'
    : 'is no electrode. Use 10-5 names, such as F7,T7,F8,T8.';

/** Whether a model reads the same from both lists of channels, and so gives them one score. */
export const readsTheSame = (montage: Montage, a: Layout, b: Layout): boolean =>
  isSameLayout(channelsRead(montage, a), channelsRead(montage, b));

/** Whether a layout leaves its wiring to the montage, or draws one that scores as the montage's does. */
export function hasOwnWiring(montage: Montage, layout: Layout): boolean {
  if (!isDrawn(layout)) return true;
  const design = designNamed(montage, electrodesOfLayout(layout));
  return design !== null && isWhollyDrawn(layout) && readsTheSame(montage, layout, channelNamesOf(montage, design));
}

/** A layout's electrodes, for a method that can only wire them as the montage does. */
export function electrodesForDesign(montage: Montage, layout: Layout): string[] {
  const electrodes = sitesOfLayout(layout);
  if (hasOwnWiring(montage, layout)) return electrodes;
  throw new InputError(
    `This experiment takes a design with the study's own wiring, and ${layout.join()} is wired another way. Give the electrodes alone: ${electrodes.join()}.`,
  );
}

/** The electrode that every one of several channels is measured against, if there is one. */
export function commonReferenceOf(channels: Layout): string | undefined {
  const ends = channels.map((name) => name.split('-'));
  return ends.length > 1 ? ends[0].find((site) => ends.every((own) => own.includes(site))) : undefined;
}

/** The channels that need one of these electrodes go with it, and their other ends stay. */
export const withoutElectrodes = (layout: Layout, gone: readonly string[]): string[] =>
  inLayoutOrder(
    [...layout, ...electrodesOfLayout(layout)].filter((name) => !name.split('-').some((end) => gone.includes(end))),
  );

/** A score may name a channel the other way round than it was drawn, and the drawn one is what gets built. */
export const channelsAsDrawn = ({ channels }: { channels: Layout }, layout: Layout): string[] =>
  channels.map((own) => layout.find((part) => isSameLayout([part], [own])) ?? own);
