// AssemblyScript. The Box-Muller transform, of four pairs of uniform numbers at once.

import { log, plusWeighted, V } from './vectors';

/** The cosine of `2 pi u`, for u from 0 to 1, as the Taylor series of a sine within a quarter turn. */
function cosineOfTurns(u: v128): v128 {
  const quarter = f32x4.sub(f32x4.abs(f32x4.sub(u, f32x4.splat(0.5))), f32x4.splat(0.25));
  const x = f32x4.mul(quarter, f32x4.splat(6.2831855));
  const square = f32x4.mul(x, x);
  let series = plusWeighted(f32x4.splat(1.0 / 362880), square, f32x4.splat(-1.0 / 39916800));
  series = plusWeighted(f32x4.splat(-1.0 / 5040), square, series);
  series = plusWeighted(f32x4.splat(1.0 / 120), square, series);
  series = plusWeighted(f32x4.splat(-1.0 / 6), square, series);
  return f32x4.mul(x, plusWeighted(f32x4.splat(1), square, series));
}

/** Replaces each of the `radii`, which are above 0 and at most 1, by a standard normal number. */
export function boxMuller(radii: usize, angles: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += V) {
    const radius = f32x4.sqrt(f32x4.abs(f32x4.mul(inline.always(log(v128.load(radii + at))), f32x4.splat(2))));
    v128.store(radii + at, f32x4.mul(radius, cosineOfTurns(v128.load(angles + at))));
  }
}
