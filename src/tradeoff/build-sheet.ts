// The measurements from which a design can be built, on the template head scaled to a given circumference.

import { least, max, mean, min, pairs, sort, sum } from 'd3-array';
import { distanceCm, type Electrode, electrodeNamed, ELECTRODES } from '../scalp/electrodes.ts';
import { fitsForm, type Form } from '../scalp/forms.ts';
import { LANDMARKS } from '../scalp/head.ts';
import { type Montage, siteOf } from '../scalp/montages.ts';

export interface BuildSite {
  name: string;
  /** From midway between the ear points: x to the right, y to the nasion, z up. */
  xMm: number;
  yMm: number;
  zMm: number;
  /** Tape lengths over the scalp. The first two start from whichever landmark is nearer, so the tape has one way to lie. */
  fromEnd: { from: 'nasion' | 'inion'; mm: number };
  fromEar: { from: 'left' | 'right'; mm: number };
  fromVertexMm: number;
  /** The next site on its wire's way to the amplifier. Null for the site at which the amplifier sits. */
  wireVia: string | null;
  /** The whole length of that wire over the scalp, with no slack. */
  wireMm: number;
}

export interface BuildSheet {
  sites: BuildSite[];
  /** The length of the shortest harness over the scalp that reaches every site. The wires run along it. */
  harnessMm: number;
}

const [NASION, LEFT_POINT, RIGHT_POINT] = (['nasion', 'left', 'right'] as const).map((name): Electrode => {
  const [xCm, yCm, zCm] = LANDMARKS[name];
  return { name, xCm, yCm, zCm, mapX: 0, mapY: 0 };
});

/** Half of the ring round which a head's circumference is measured. */
const HALF_RING = 'Fpz Fp1 AFp7 AF7 AFF7 F7 FFT7 FT7 FTT7 T7 TTP7 TP7 TPP7 P7 PPO7 PO7 POO7 O1 Oz'.split(' ');
const HEAD_RADIUS_CM = 9.5;
/** Longer steps cut through the head, and shorter ones zigzag. */
const STEP_CM = 6;

/** The arc that a short chord spans on the scalp. */
const arcCm = (chordCm: number): number =>
  Math.max(chordCm, 2 * HEAD_RADIUS_CM * Math.asin(Math.min(1, chordCm / 2 / HEAD_RADIUS_CM)));

/** The length of a taut tape between each two of the points: the shortest path by way of the 10-5 sites (Dijkstra). */
function tapeLengthsCm(points: readonly Electrode[]): number[][] {
  const stops = [...points, ...ELECTRODES];
  // A site on the cheek or the neck may be more than a step from any other.
  const reach = stops.map((stop) =>
    Math.max(STEP_CM, 1.5 * Math.min(...ELECTRODES.map((site) => distanceCm(stop, site)))),
  );
  const steps = stops.map((a, i) =>
    Float64Array.from(stops, (b, j) =>
      distanceCm(a, b) <= Math.max(reach[i], reach[j]) ? arcCm(distanceCm(a, b)) : Infinity,
    ),
  );
  return points.map((_, start) => {
    const lengths = steps[start].slice();
    const open = new Set(stops.keys());
    while (open.size > 0) {
      const nearest = least(open, (stop) => lengths[stop])!;
      open.delete(nearest);
      for (const stop of open) lengths[stop] = Math.min(lengths[stop], lengths[nearest] + steps[nearest][stop]);
    }
    return [...lengths.subarray(0, points.length)];
  });
}

interface Wiring {
  via: number[];
  lengths: number[];
}

/** Each site's way to the amplifier along the minimum spanning tree, which is grown from there (Prim). */
function wiringFrom(amplifier: number, gaps: readonly number[][]): Wiring {
  const [via, lengths] = [gaps.map(() => amplifier), gaps.map(() => 0)];
  const open = new Set(gaps.keys());
  while (open.size > 0) {
    const next = least(open, (site) => gaps[site][via[site]])!;
    open.delete(next);
    lengths[next] = lengths[via[next]] + gaps[next][via[next]];
    for (const site of open) if (gaps[site][next] < gaps[site][via[site]]) via[site] = next;
  }
  return { via, lengths };
}

/** The circumference of the template head, on which designs are ranked. */
export const TEMPLATE_CM = 2 * sum(pairs(HALF_RING.map(electrodeNamed), distanceCm), arcCm);

/** The usual places for a ground, and then other bare skin. */
const GROUNDS = [
  ['Fpz', 'M1', 'M2'],
  ['Fp1', 'Fp2', 'FT9', 'FT10', 'TP9', 'TP10'],
];
/** Two electrodes that are nearer than this leave no room for their holders. */
const CLEAR_CM = 2;

/** A free site for the ground, near the design, which the wearable can hold. */
export function groundFor(electrodes: readonly string[], montage: Pick<Montage, 'sites'>, form: Form | null): string {
  const sites = electrodes.map((name) => siteOf(montage, name));
  const gapCm = (site: Electrode): number => min(sites, (own) => distanceCm(own, site))!;
  const [best] = sort(
    ELECTRODES.map(({ name }) => siteOf(montage, name)),
    (site) => +(gapCm(site) < CLEAR_CM),
    (site) => +(form !== null && !fitsForm(form, site)),
    ({ name }) => [...GROUNDS, [name]].findIndex((names) => names.includes(name)),
    (site) => (gapCm(site) < CLEAR_CM ? -gapCm(site) : mean(sites, (own) => distanceCm(own, site))),
  );
  return best.name;
}

/** The largest straight line between two of a sheet's sites. */
export const diameterMmOf = (sites: readonly BuildSite[]): number =>
  max(sites, (a) => max(sites, (b) => Math.hypot(a.xMm - b.xMm, a.yMm - b.yMm, a.zMm - b.zMm)))!;

export function buildSheet(
  electrodes: readonly string[],
  montage: Pick<Montage, 'sites'>,
  circumferenceCm: number,
): BuildSheet {
  const mm = (cm: number): number => Math.round((10 * cm * circumferenceCm) / TEMPLATE_CM) || 0;
  const sites = electrodes.map((name) => siteOf(montage, name));
  const tape = tapeLengthsCm([...sites, NASION, electrodeNamed('Iz'), LEFT_POINT, RIGHT_POINT, electrodeNamed('Cz')]);
  const gaps = tape.slice(0, sites.length).map((row) => row.slice(0, sites.length));
  // The amplifier sits where the wires are shortest in all.
  const wiring = least(
    sites.map((_, site) => wiringFrom(site, gaps)),
    ({ lengths }) => mm(sum(lengths)),
  )!;
  const tilt = Math.atan2(NASION.zCm - LEFT_POINT.zCm, NASION.yCm - LEFT_POINT.yCm);
  return {
    sites: sites.map(({ name, xCm, yCm, zCm }, site): BuildSite => {
      const [nasion, inion, left, right, vertex] = tape[site].slice(sites.length).map(mm);
      const [front, up] = [yCm - LEFT_POINT.yCm, zCm - LEFT_POINT.zCm];
      return {
        name,
        xMm: mm(xCm),
        yMm: mm(front * Math.cos(tilt) + up * Math.sin(tilt)),
        zMm: mm(up * Math.cos(tilt) - front * Math.sin(tilt)),
        fromEnd: { from: nasion <= inion ? 'nasion' : 'inion', mm: Math.min(nasion, inion) },
        fromEar: { from: left <= right ? 'left' : 'right', mm: Math.min(left, right) },
        fromVertexMm: vertex,
        wireVia: wiring.via[site] === site ? null : electrodes[wiring.via[site]],
        wireMm: mm(wiring.lengths[site]),
      };
    }),
    harnessMm: mm(sum(gaps, (row, site) => row[wiring.via[site]])),
  };
}
