// From curves to limits.

import { greatest, min } from 'd3-array';
import type { Interval } from '../../stats/intervals.ts';
import {
  type Curve,
  type Detector,
  type Direction,
  type Limits,
  MOST_LOSS,
  type Point,
  SLIPS,
  type Sweep,
  SWEPT_RANGE_UV,
} from './results.ts';

/** The points before the first that loses too much. A harsher level that does well again is taken for chance. */
export function pointsWithin(
  { points }: Curve,
  detector: Detector,
  most: number,
  by: keyof Interval = 'value',
): Point[] {
  const first = points.findIndex((point) => point[detector][by] >= most);
  return first < 0 ? points : points.slice(0, first);
}

/** Limits to try together, with the slip that stands for theirs. */
export interface Candidate {
  limits: Limits;
  slip?: { direction: Direction; step: number };
}

/** The harshest levels whose intervals each lie under `most`, or else the mildest that were tried. */
export function limitsWithin(
  curves: readonly Curve[],
  detector: Detector,
  most: number,
  recordedHz: number,
): Candidate {
  const curveOf = (id: Curve['id']): Curve => curves.find((own) => own.id === id)!;
  const passed = (id: Sweep): number | undefined => pointsWithin(curveOf(id), detector, most, 'high').at(-1)?.level;
  const levelOf = (id: Sweep): number => passed(id) ?? curveOf(id).points[0].level;
  const slips = SLIPS.map(curveOf);
  const step = min(slips, (own) => pointsWithin(own, detector, most, 'high').length)! - 1;
  const isUnknown =
    slips.some(({ points }) => points.length === 0) &&
    slips.every(({ points }) => (points[0]?.[detector].value ?? 0) < MOST_LOSS);
  const rangeUv = levelOf('range');
  const limits = {
    noiseUv: levelOf('noise'),
    // What bits decide is the converter's step, so half the range needs one fewer.
    bits: Math.max(levelOf('bits') + Math.ceil(Math.log2(rangeUv / SWEPT_RANGE_UV)), 2),
    rangeUv,
    rateHz: passed('rate') ?? recordedHz,
    slipMm: step >= 0 ? min(slips, ({ points }) => points[step].level)! : isUnknown ? null : 0,
  };
  if (step < 0) return { limits };
  return { limits, slip: { direction: greatest(SLIPS, (id) => curveOf(id).points[step][detector].value)!, step } };
}
