// AssemblyScript. A map is `[steps, windows]` floats, so that a shift in time is a shift in address and all of a map is
// one run. Arguments of type usize are addresses or lengths in bytes, and a stride may be negative.

import { dot, exp, plusWeighted, V } from '../../../../nn/assembly/vectors.ts';

function total(x: v128): f32 {
  return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3);
}

/** A weighted sum of runs. Runs a step apart make a convolution, and runs a map apart a dense layer. */
export function combine(
  to: usize,
  from: usize,
  stride: i32,
  weights: usize,
  weightStride: i32,
  count: i32,
  bytes: usize,
): void {
  for (let at: usize = 0; at < bytes; at += 4 * V) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let k = 0, run = from + at, w = weights; k < count; k++, run += stride, w += weightStride) {
      const weight = v128.load32_splat(w);
      a = plusWeighted(a, weight, v128.load(run));
      b = plusWeighted(b, weight, v128.load(run, 16));
      c = plusWeighted(c, weight, v128.load(run, 32));
      d = plusWeighted(d, weight, v128.load(run, 48));
    }
    v128.store(to + at, a);
    v128.store(to + at, b, 16);
    v128.store(to + at, c, 32);
    v128.store(to + at, d, 48);
  }
}

/** The gradient of `combine`'s weights, given that of its result. */
export function weightGradient(to: usize, gradient: usize, from: usize, stride: i32, count: i32, bytes: usize): void {
  for (let k = 0; k < count; k++) store<f32>(to + 4 * k, total(dot(gradient, from + k * stride, bytes)));
}

export function meanOf(x: usize, bytes: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at = x; at < x + bytes; at += V) sum = f32x4.add(sum, v128.load(at));
  return total(sum) / f32(bytes / 4);
}

export function meanProduct(a: usize, b: usize, bytes: usize): f32 {
  return total(dot(a, b, bytes)) / f32(bytes / 4);
}

/** Sets `x` to `scale * (x - shift - share * other)`, which is both batch normalisation and its gradient. */
export function rescale(x: usize, bytes: usize, scale: f32, shift: f32, other: usize, share: f32): void {
  for (let at: usize = 0; at < bytes; at += V) {
    const taken = plusWeighted(f32x4.splat(shift), f32x4.splat(share), v128.load(other + at));
    v128.store(x + at, f32x4.mul(f32x4.sub(v128.load(x + at), taken), f32x4.splat(scale)));
  }
}

/** Gain and bias, ELU, then the sum over each `pool` steps times a mask. It keeps the ELU's slopes for the gradient. */
export function activate(
  to: usize,
  x: usize,
  slopes: usize,
  affine: usize,
  mask: usize,
  pooledBytes: usize,
  stepBytes: usize,
  pool: usize,
): void {
  const gain = v128.load32_splat(affine);
  const bias = v128.load32_splat(affine, 4);
  const zero = f32x4.splat(0);
  for (let out: usize = 0; out < pooledBytes; out += V) {
    const first = (out - (out % stepBytes)) * pool + (out % stepBytes);
    let sum = f32x4.splat(-f32(pool));
    for (let at = first; at < first + pool * stepBytes; at += stepBytes) {
      const z = plusWeighted(bias, gain, v128.load(x + at));
      const slope = inline.always(exp(f32x4.pmin(z, zero)));
      v128.store(slopes + at, slope);
      sum = f32x4.add(sum, f32x4.add(slope, f32x4.pmax(z, zero)));
    }
    v128.store(to + out, f32x4.mul(sum, v128.load(mask + out)));
  }
}

/** Adds to the gradient of `x`, and writes those of the gain and bias. */
export function activateGradient(
  dy: usize,
  x: usize,
  slopes: usize,
  affine: usize,
  mask: usize,
  pooledBytes: usize,
  stepBytes: usize,
  pool: usize,
  dx: usize,
  dAffine: usize,
): void {
  const gain = v128.load32_splat(affine);
  let dGain = f32x4.splat(0);
  let dBias = dGain;
  for (let out: usize = 0; out < pooledBytes; out += V) {
    const first = (out - (out % stepBytes)) * pool + (out % stepBytes);
    const dSum = f32x4.mul(v128.load(dy + out), v128.load(mask + out));
    for (let at = first; at < first + pool * stepBytes; at += stepBytes) {
      const dz = f32x4.mul(dSum, v128.load(slopes + at));
      dGain = plusWeighted(dGain, dz, v128.load(x + at));
      dBias = f32x4.add(dBias, dz);
      v128.store(dx + at, plusWeighted(v128.load(dx + at), dz, gain));
    }
  }
  store<f32>(dAffine, total(dGain));
  store<f32>(dAffine, total(dBias), 4);
}
