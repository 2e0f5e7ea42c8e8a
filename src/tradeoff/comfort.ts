import { least } from 'd3-array';
import { type Design, fullDesign } from '../scalp/designs.ts';
import { distanceCm, ELECTRODES } from '../scalp/electrodes.ts';
import { LEFT_EAR, lengthOf, minus } from '../scalp/head.ts';
import { type Montage, siteOf } from '../scalp/montages.ts';

/** How awkward a design is to wear: its diameter in cm, its wire length in cm, or its electrodes in hair. */
export type ComfortMeasure = 'diameter' | 'wire' | 'hair';

/** The forehead, the temples, and the skin around the ears. */
const BARE_SKIN = /^(Fp[z12]|AFp?(7|8|9|10)h?|(AFF|F|FFT|FT|FTT|T)(7|8|9|10|9h|10h)|(TTP|TP)(9|10)|[AM][12])$/;

/** The 10-5 system has few sites on the bare skin round an ear, which reaches about this far from its middle. */
const EAR_SKIN_CM = 4;

type Sites = Pick<Montage, 'sites'>;

/** A site of the montage's own is as bare as the nearest one of the 10-5 system, unless it is beside an ear. */
export function isOffTheHair(name: string, { sites }: Sites = {}): boolean {
  const own = sites?.find((site) => site.name === name);
  if (!own) return BARE_SKIN.test(name);
  const fromEarCm = lengthOf(minus([-Math.abs(own.xCm), own.yCm, own.zCm], LEFT_EAR));
  return fromEarCm <= EAR_SKIN_CM || BARE_SKIN.test(least(ELECTRODES, (site) => distanceCm(site, own))!.name);
}

/** Returns a function that measures designs drawn from these electrodes. */
export function comfortMeter(
  electrodes: readonly string[],
  measure: ComfortMeasure,
  montage: Sites = {},
): (design: Design) => number {
  if (measure === 'hair') {
    const inHair = electrodes.map((name) => +!isOffTheHair(name, montage));
    return (design) => design.reduce((count, electrode) => count + inHair[electrode], 0);
  }
  const sites = electrodes.map((name) => siteOf(montage, name));
  const distances = sites.map((a) => Float64Array.from(sites, (b) => distanceCm(a, b)));
  if (measure === 'diameter') {
    // With straight lines as weights, the longest shortest path is the largest distance between two electrodes.
    return (design) => {
      let largest = 0;
      for (let i = 1; i < design.length; i++) {
        for (let j = 0; j < i; j++) largest = Math.max(largest, distances[design[i]][design[j]]);
      }
      return largest;
    };
  }
  // The minimum spanning tree, by Prim's algorithm.
  return (design) => {
    const rest = design.slice(1);
    const gaps = rest.map((electrode) => distances[design[0]][electrode]);
    let length = 0;
    while (rest.length > 0) {
      let nearest = 0;
      for (let i = 1; i < rest.length; i++) if (gaps[i] < gaps[nearest]) nearest = i;
      const fromJoined = distances[rest[nearest]];
      length += gaps[nearest];
      rest[nearest] = rest[rest.length - 1];
      gaps[nearest] = gaps[rest.length - 1];
      rest.pop();
      for (let i = 0; i < rest.length; i++) gaps[i] = Math.min(gaps[i], fromJoined[rest[i]]);
    }
    // Mirror images add the same lengths in another order, and must still tie.
    return Math.round(length * 1e9) / 1e9;
  };
}

/** The measure for one set of electrodes, which need not be in the montage that says where they are. */
export function comfortOf(electrodes: readonly string[], measure: ComfortMeasure, montage: Sites = {}): number {
  return comfortMeter(electrodes, measure, montage)(fullDesign({ electrodes }));
}
