// A bipolar montage for electrodes that no clinical montage covers.
import { greatest, min } from 'd3-array';
import { distanceCm, type Electrode, inReadingOrder } from './electrodes.ts';
import { bipolarMontage, type Montage, partnerOf, siteOf, symmetricMontage } from './montages.ts';

export const NEIGHBOURS_MONTAGE = 'neighbours';

/** About the size of the double banana, as a bipolar space nearly doubles with each electrode. */
export const MOST_NEIGHBOURS = 20;
const MOST_CHANNELS = 22;

/** A gap this many times as wide as the spacing at both its ends lies between two groups, such as two ears. */
const WIDEST_GAP = 2;

/** Lengths that differ by less are taken as equal, so that mirror images are treated alike. */
const TIE_CM = 1e-6;

/** As many as fit, in mirror pairs, each as far as can be from those before. The user's own sites come first. */
export function spreadOut(all: Montage, most = MOST_NEIGHBOURS): Electrode[] {
  const sites = all.electrodes.map((name) => siteOf(all, name));
  let groups = sites.flatMap((site, index) => {
    const partner = partnerOf(all, index);
    return partner > index ? [[site, sites[partner]]] : partner < 0 || partner === index ? [[site]] : [];
  });
  const kept: Electrode[] = [];
  while (groups.length > 0) {
    const own = groups.filter((group) => group.some((site) => all.sites?.includes(site)));
    const next = greatest(
      own.length > 0 ? own : groups,
      ([site]) => min(kept, (other) => distanceCm(site, other)) ?? site.yCm,
    )!;
    kept.push(...next);
    groups = groups.filter((group) => group !== next && kept.length + group.length <= most);
  }
  return kept;
}

/**
 * Two electrodes are neighbours when no third is nearer to both (the relative neighbourhood graph; Toussaint 1980), which
 * makes a ring of a ring and a chain of a band. `canPair` says which differences the recordings can give.
 */
export function neighboursMontage(
  names: readonly string[],
  sites: readonly Electrode[] = [],
  canPair: (a: string, b: string) => boolean = () => true,
): Montage {
  const kept = spreadOut(symmetricMontage('', names, sites));
  const gapsCm = kept.map((a) => kept.map((b) => (a !== b && canPair(a.name, b.name) ? distanceCm(a, b) : Infinity)));
  const nearestCm = gapsCm.map((row) => Math.min(...row));
  const pairs = gapsCm
    .flatMap((row, a) => row.slice(0, a).map((cm, b) => ({ a, b, cm })))
    .filter(({ a, b, cm }) => cm < Infinity && cm <= WIDEST_GAP * Math.max(nearestCm[a], nearestCm[b]))
    .filter(({ a, b, cm }) => !kept.some((_, c) => Math.max(gapsCm[a][c], gapsCm[b][c]) < cm - TIE_CM))
    // An electrode's nearest pair is never dropped, as it would be left without a channel.
    .map((pair) => ({
      ...pair,
      rank: pair.cm < Math.max(nearestCm[pair.a], nearestCm[pair.b]) + TIE_CM ? -1 : pair.cm,
    }));
  const cutoff = Math.max(0, pairs.map(({ rank }) => rank).sort((a, b) => a - b)[MOST_CHANNELS] ?? Infinity);
  const order = inReadingOrder(names);
  const channels = pairs
    .filter(({ rank }) => rank < cutoff - TIE_CM)
    // Front minus back, as in the double banana.
    .map(({ a, b }) => [kept[a], kept[b]].sort((p, q) => q.yCm - p.yCm || q.zCm - p.zCm || p.xCm - q.xCm))
    .map((ends) => ends.map(({ name }) => order.indexOf(name)))
    .sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  return bipolarMontage(
    NEIGHBOURS_MONTAGE,
    channels.map(([a, b]) => `${order[a]}-${order[b]}`),
    sites,
  );
}
