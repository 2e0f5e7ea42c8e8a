// AssemblyScript. A number here is a vector of four floats, one for each of four windows, so that the same instructions
// serve all four and no lane ever talks to another. Arguments of type usize are addresses, or lengths in bytes.

/** Bytes in a vector. */
export const V: usize = 16;

export const STORE = 0;
export const RELU = 1;
export const ADD = 2;

export function plusWeighted(sum: v128, x: v128, weight: v128): v128 {
  return f32x4.add(sum, f32x4.mul(x, weight));
}

/** Writes four sums in one of those three ways. */
export function finish(to: usize, a: v128, b: v128, c: v128, d: v128, mode: i32): void {
  if (mode == RELU) {
    const zero = f32x4.splat(0);
    a = f32x4.pmax(a, zero);
    b = f32x4.pmax(b, zero);
    c = f32x4.pmax(c, zero);
    d = f32x4.pmax(d, zero);
  } else if (mode == ADD) {
    a = f32x4.add(a, v128.load(to));
    b = f32x4.add(b, v128.load(to, 16));
    c = f32x4.add(c, v128.load(to, 32));
    d = f32x4.add(d, v128.load(to, 48));
  }
  v128.store(to, a);
  v128.store(to, b, 16);
  v128.store(to, c, 32);
  v128.store(to, d, 48);
}

/**
 * A dense layer over `rows` rows. The weights are blocks of eight biases followed by eight weights for each input.
 * Returns the address after them, where the next layer starts.
 *
 * Two rows by four outputs stay in registers. That takes six loads for eight products where one row by eight outputs
 * takes nine, and loads are what the processor runs out of.
 */
export function dense(
  weights: usize,
  from: usize,
  fromStride: usize,
  inputBytes: usize,
  to: usize,
  toStride: usize,
  outputBytes: usize,
  rows: i32,
  mode: i32,
): usize {
  for (let block: usize = 0; block < outputBytes || block % (8 * V); block += 4 * V) {
    let source = from;
    let target = to + block;
    for (let left = rows; left > 0; left -= 2, source += 2 * fromStride, target += 2 * toStride) {
      const next = left > 1 ? fromStride : 0;
      let a0 = v128.load32_splat(weights, 0);
      let a1 = v128.load32_splat(weights, 4);
      let a2 = v128.load32_splat(weights, 8);
      let a3 = v128.load32_splat(weights, 12);
      let b0 = a0;
      let b1 = a1;
      let b2 = a2;
      let b3 = a3;
      let w = weights;
      let input = source;
      const end = source + inputBytes;
      do {
        const x = v128.load(input);
        const y = v128.load(input + next);
        let weight = v128.load32_splat(w, 32);
        a0 = plusWeighted(a0, x, weight);
        b0 = plusWeighted(b0, y, weight);
        weight = v128.load32_splat(w, 36);
        a1 = plusWeighted(a1, x, weight);
        b1 = plusWeighted(b1, y, weight);
        weight = v128.load32_splat(w, 40);
        a2 = plusWeighted(a2, x, weight);
        b2 = plusWeighted(b2, y, weight);
        weight = v128.load32_splat(w, 44);
        a3 = plusWeighted(a3, x, weight);
        b3 = plusWeighted(b3, y, weight);
        w += 32;
        input += V;
      } while (input < end);
      inline.always(finish(target, a0, a1, a2, a3, mode));
      if (left > 1) inline.always(finish(target + toStride, b0, b1, b2, b3, mode));
    }
    weights += block % (8 * V) ? 16 + inputBytes * 2 : 16;
  }
  return weights;
}

/** The dot product of two runs whose length is a multiple of four. */
export function dot(a: usize, b: usize, bytes: usize): v128 {
  let even = f32x4.splat(0);
  let odd = even;
  for (const end = a + bytes; a < end; a += 4 * V, b += 4 * V) {
    even = f32x4.add(even, plusWeighted(f32x4.mul(v128.load(a), v128.load(b)), v128.load(a, 16), v128.load(b, 16)));
    odd = f32x4.add(
      odd,
      plusWeighted(f32x4.mul(v128.load(a, 32), v128.load(b, 32)), v128.load(a, 48), v128.load(b, 48)),
    );
  }
  return f32x4.add(even, odd);
}

/** Layer normalisation of `rows` rows of `bytes` each, a multiple of four vectors. */
export function normalise(from: usize, to: usize, bytes: usize, rows: i32, epsilon: f32): void {
  const share = f32x4.splat(f32(V) / f32(bytes));
  for (let row = 0; row < rows; row++, from += bytes, to += bytes) {
    let sum = f32x4.splat(0);
    for (let at = from; at < from + bytes; at += 4 * V) {
      const four = f32x4.add(
        f32x4.add(v128.load(at), v128.load(at, 16)),
        f32x4.add(v128.load(at, 32), v128.load(at, 48)),
      );
      sum = f32x4.add(sum, four);
    }
    const mean = f32x4.mul(sum, share);
    let even = f32x4.splat(0);
    let odd = even;
    for (let at = from; at < from + bytes; at += 2 * V) {
      const a = f32x4.sub(v128.load(at), mean);
      const b = f32x4.sub(v128.load(at, 16), mean);
      even = plusWeighted(even, a, a);
      odd = plusWeighted(odd, b, b);
    }
    const scale = f32x4.div(
      f32x4.splat(1),
      f32x4.sqrt(plusWeighted(f32x4.splat(epsilon), f32x4.add(even, odd), share)),
    );
    for (let at: usize = 0; at < bytes; at += 2 * V) {
      v128.store(to + at, f32x4.mul(f32x4.sub(v128.load(from + at), mean), scale));
      v128.store(to + at, f32x4.mul(f32x4.sub(v128.load(from + at, 16), mean), scale), 16);
    }
  }
}

/**
 * e to the x, for x up to 80, as a power of two times a Taylor series. Anything below -60 counts as -60, which weighs
 * nothing and keeps products clear of the slow subnormal numbers.
 */
export function exp(x: v128): v128 {
  x = f32x4.pmax(x, f32x4.splat(-60));
  // Adding 1.5 * 2^23 rounds to a whole number and leaves it in the low bits.
  const rounder = f32x4.splat(12582912);
  const shifted = plusWeighted(rounder, x, f32x4.splat(1.442695));
  const r = plusWeighted(x, f32x4.sub(shifted, rounder), f32x4.splat(-0.6931472));
  let series = plusWeighted(f32x4.splat(1.0 / 120), r, f32x4.splat(1.0 / 720));
  series = plusWeighted(f32x4.splat(1.0 / 24), r, series);
  series = plusWeighted(f32x4.splat(1.0 / 6), r, series);
  series = plusWeighted(f32x4.splat(0.5), r, series);
  series = plusWeighted(f32x4.splat(1), r, series);
  series = plusWeighted(f32x4.splat(1), r, series);
  return i32x4.add(series, i32x4.shl(shifted, 23));
}

/** Turns `count` scores into the numerators of their softmax. */
export function exponentiate(scores: usize, count: i32): void {
  const end = scores + usize(count) * V;
  let largest = v128.load(scores);
  for (let at = scores + V; at < end; at += V) largest = f32x4.pmax(largest, v128.load(at));
  for (let at = scores; at < end; at += V) v128.store(at, inline.always(exp(f32x4.sub(v128.load(at), largest))));
}

export function storeMean(to: usize, total: v128, s0: v128, s1: v128, s2: v128, s3: v128): void {
  const scale = f32x4.div(f32x4.splat(1), total);
  v128.store(to, f32x4.mul(s0, scale));
  v128.store(to, f32x4.mul(s1, scale), 16);
  v128.store(to, f32x4.mul(s2, scale), 32);
  v128.store(to, f32x4.mul(s3, scale), 48);
}

/**
 * The weighted mean of `count` rows, `bytes` of each. `picks` lists the byte offset of each row's weight, so that the
 * weights can be a design's part of a larger table.
 */
export function mix(
  weights: usize,
  picks: usize,
  count: i32,
  rows: usize,
  stride: usize,
  bytes: usize,
  to: usize,
): void {
  const end = picks + usize(count) * 4;
  for (let column: usize = 0; column < bytes; column += 4 * V) {
    let total = f32x4.splat(0);
    let s0 = total;
    let s1 = total;
    let s2 = total;
    let s3 = total;
    for (let pick = picks, row = rows + column; pick < end; pick += 4, row += stride) {
      const weight = v128.load(weights + load<u32>(pick));
      total = f32x4.add(total, weight);
      s0 = plusWeighted(s0, weight, v128.load(row));
      s1 = plusWeighted(s1, weight, v128.load(row, 16));
      s2 = plusWeighted(s2, weight, v128.load(row, 32));
      s3 = plusWeighted(s3, weight, v128.load(row, 48));
    }
    inline.always(storeMean(to + column, total, s0, s1, s2, s3));
  }
}

export function copy(from: usize, to: usize, bytes: usize): void {
  for (const end = from + bytes; from < end; from += 4 * V, to += 4 * V) {
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
    v128.store(to, v128.load(from, 32), 32);
    v128.store(to, v128.load(from, 48), 48);
  }
}

/** The logistic function of the cubic in the tanh form of GELU (Hendrycks and Gimpel 2016). */
function geluGate(x: v128): v128 {
  const cubic = f32x4.mul(x, plusWeighted(f32x4.splat(-1.5957692), f32x4.mul(x, x), f32x4.splat(-0.07135482)));
  return f32x4.div(f32x4.splat(1), f32x4.add(f32x4.splat(1), exp(f32x4.pmin(cubic, f32x4.splat(30)))));
}

export function gelu(x: v128): v128 {
  return f32x4.mul(x, geluGate(x));
}

export function geluSlope(x: v128): v128 {
  const gate = geluGate(x);
  const inner = plusWeighted(f32x4.splat(1.5957692), f32x4.mul(x, x), f32x4.splat(3 * 0.07135482));
  return plusWeighted(gate, f32x4.mul(x, inner), f32x4.mul(gate, f32x4.sub(f32x4.splat(1), gate)));
}

/** The natural logarithm of a positive x, as that of a power of two plus a series. NaN and infinity give NaN. */
export function log(x: v128): v128 {
  // These are the bits of the square root of a half, so what is left of x lies within a factor of that from 1.
  const power = i32x4.shr_s(i32x4.sub(x, i32x4.splat(0x3f3504f3)), 23);
  const rest = i32x4.sub(x, i32x4.shl(power, 23));
  const s = f32x4.div(f32x4.sub(rest, f32x4.splat(1)), f32x4.add(rest, f32x4.splat(1)));
  const square = f32x4.mul(s, s);
  let series = plusWeighted(f32x4.splat(2.0 / 7), square, f32x4.splat(2.0 / 9));
  series = plusWeighted(f32x4.splat(2.0 / 5), square, series);
  series = plusWeighted(f32x4.splat(2.0 / 3), square, series);
  series = plusWeighted(f32x4.splat(2), square, series);
  return plusWeighted(plusWeighted(f32x4.sub(x, x), s, series), f32x4.convert_i32x4_s(power), f32x4.splat(0.6931472));
}
