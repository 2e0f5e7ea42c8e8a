import { least, sum, transpose } from 'd3-array';
import { cholesky, triaLowSolve, triaUpSolve } from 'jstat-esm';
import variogram from '../../models/scalp-variogram.json';
import { distanceCm, type Electrode, electrodeNamed } from '../scalp/electrodes.ts';

// Channels that were not recorded, from those that were, by a Gaussian process over the scalp (Rasmussen and Williams
// 2006, equation 2.19). It sees only differences between sites, so it needs no reference and works from bipolar channels.

/** A Matérn kernel of order 3/2, and each site's own noise. docs/layouts.md says how these were chosen. */
const [LENGTH_CM, OWN_NOISE] = [6, 0.06];
/** A site is tested as the nearest one of the dense recordings, if that is no further away than this. */
const REACH_CM = 3.5;
/** The least fidelity of a channel that is used. */
export const LEAST_FIDELITY = 0.8;

/** A weighted sum of the potentials at some sites. The weights add up to zero. */
export type Contrast = { site: Electrode; weight: number }[];
export const differenceOf = (from: Electrode, to: Electrode): Contrast => [
  { site: from, weight: 1 },
  { site: to, weight: -1 },
];

type Kernel = (a: Electrode, b: Electrode) => number;

const modelled: Kernel = (a, b) => {
  const scaled = distanceCm(a, b) / LENGTH_CM;
  return (1 + scaled) * Math.exp(-scaled) + (a.name === b.name ? OWN_NOISE : 0);
};

const DENSE_SITES = variogram.sites.map((name) => electrodeNamed(name));
const densePlaces = new WeakMap<Electrode, number>();

function densePlaceOf(site: Electrode): number {
  if (!densePlaces.has(site)) {
    const nearest = least(DENSE_SITES, (dense) => distanceCm(site, dense))!;
    densePlaces.set(site, distanceCm(site, nearest) <= REACH_CM ? DENSE_SITES.indexOf(nearest) : -1);
  }
  return densePlaces.get(site)!;
}

/** Whether a site lies on the part of the head where estimates were tested. */
export const isTested = (site: Electrode): boolean => densePlaceOf(site) >= 0;

/** For contrasts, minus half the variance of a difference serves as a covariance. */
const measured: Kernel = (a, b) => {
  const [i, j] = [densePlaceOf(a), densePlaceOf(b)];
  return i === j ? 0 : -variogram.variances[Math.max(i, j)][Math.min(i, j)] / 2;
};

function covariance(kernel: Kernel, a: Contrast, b: Contrast): number {
  let total = 0;
  for (const x of a) for (const y of b) total += x.weight * y.weight * kernel(x.site, y.site);
  return total;
}

export interface Interpolator {
  /** The differences from which all is estimated. */
  observed: [Electrode, Electrode][];
  /** A weight for each of those. */
  weightsOf(target: Contrast): number[];
  /**
   * The correlation of the estimate with the true 1-30 Hz signal: the lower of what the same weights give on dense
   * recordings and what the process expects. 0 where a site lies outside those recordings.
   */
  fidelityOf(target: Contrast): number;
}

/** The recordings give the difference between any two sites of one group. */
export function interpolator(groups: readonly (readonly Electrode[])[]): Interpolator {
  const observed = groups.flatMap((group) => {
    const [first, ...others] = group.filter(isTested);
    return others.map((site): [Electrode, Electrode] => [site, first]);
  });
  if (observed.length < 2) return { observed: [], weightsOf: () => [], fidelityOf: () => 0 };
  const contrasts = observed.map((pair) => differenceOf(...pair));
  const [prior, dense] = [modelled, measured].map((kernel) =>
    contrasts.map((a) => contrasts.map((b) => covariance(kernel, a, b))),
  );
  const lower = cholesky(prior);
  const upper = transpose<number>(lower);
  const shared = (kernel: Kernel, target: Contrast): number[] =>
    contrasts.map((own) => covariance(kernel, own, target));
  const weightsOf = (target: Contrast): number[] => triaUpSolve(upper, triaLowSolve(lower, shared(modelled, target)));
  return {
    observed,
    weightsOf,
    fidelityOf(target) {
      if (!target.every(({ site }) => isTested(site))) return 0;
      const weights = weightsOf(target);
      const weighed = (values: number[]): number => sum(values, (value, i) => value * weights[i]);
      const correlation = (kernel: Kernel, among: number[][]): number =>
        weighed(shared(kernel, target)) / Math.sqrt(weighed(among.map(weighed)) * covariance(kernel, target, target));
      return Math.max(0, Math.min(correlation(modelled, prior), correlation(measured, dense)) || 0);
    },
  };
}
