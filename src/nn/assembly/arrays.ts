// AssemblyScript. What training does to every number of an array, which JavaScript is slow at. ../arrays.ts is the host.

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

/**
 * Adds normal numbers to `count` floats by the Box-Muller transform. `state` is that of `seededRandom` in
 * stats/random.ts, whose steps these are. `radii` and `angles` are scratch space.
 */
export function addGaussians(
  values: usize,
  count: usize,
  spread: f32,
  state: usize,
  radii: usize,
  angles: usize,
): void {
  let a = load<u32>(state);
  let b = load<u32>(state, 4);
  let c = load<u32>(state, 8);
  let counter = load<u32>(state, 12);
  for (let draw: usize = 0; draw < 2 * count; draw++) {
    const sum = a + b + counter++;
    a = b ^ (b >> 9);
    b = c + (c << 3);
    c = rotl(c, 21) + sum;
    store<u32>((draw & 1 ? angles : radii) + 4 * (draw >> 1), sum);
  }
  store<u32>(state, a);
  store<u32>(state, b, 4);
  store<u32>(state, c, 8);
  store<u32>(state, counter, 12);
  const step = f32x4.splat(1.0 / 4294967296.0);
  for (let at: usize = 0; at < 4 * count; at += V) {
    // This is one minus the uniform number, which is never 0.
    const rest = plusWeighted(step, f32x4.convert_i32x4_u(v128.not(v128.load(radii + at))), step);
    const radius = f32x4.sqrt(f32x4.abs(f32x4.mul(inline.always(log(rest)), f32x4.splat(2))));
    const cosine = cosineOfTurns(f32x4.mul(f32x4.convert_i32x4_u(v128.load(angles + at)), step));
    v128.store(values + at, plusWeighted(v128.load(values + at), f32x4.mul(radius, cosine), f32x4.splat(spread)));
  }
}

/** Moves a running mean, of two doubles, towards new values. */
function follow(at: usize, values: v128, keep: f64): v128 {
  const moved = f64x2.add(v128.load(at), f64x2.mul(f64x2.splat(1 - keep), f64x2.sub(values, v128.load(at))));
  v128.store(at, moved);
  return moved;
}

/** The weights and their gradient are floats, and the moments are doubles. */
export function adamStep(
  weights: usize,
  gradient: usize,
  means: usize,
  squares: usize,
  count: usize,
  beta1: f64,
  beta2: f64,
  epsilon: f64,
  stepSize: f64,
): void {
  for (let at: usize = 0; at < 4 * count; at += 8) {
    const slope = f64x2.promote_low_f32x4(v128.load64_zero(gradient + at));
    const mean = inline.always(follow(means + 2 * at, slope, beta1));
    const square = inline.always(follow(squares + 2 * at, f64x2.mul(slope, slope), beta2));
    const step = f64x2.div(f64x2.mul(f64x2.splat(stepSize), mean), f64x2.add(f64x2.sqrt(square), f64x2.splat(epsilon)));
    const weight = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(weights + at)), step);
    v128.store64_lane(weights + at, f32x4.demote_f64x2_zero(weight), 0);
  }
}
