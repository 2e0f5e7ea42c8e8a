// AssemblyScript. ../plain.ts says plainly what this works out, and ../kernel.ts lays out the memory. A column is one
// number of one token's embedding, and a table has a row of signed bytes for each column, padded with zeros to whole vectors.

import { plusWeighted, V } from '../../../nn/assembly/vectors';

function productOfRows(a: usize, b: usize, bytes: usize): f64 {
  let low = i32x4.splat(0);
  let high = low;
  for (const end = a + bytes; a < end; a += V, b += V) {
    low = i32x4.add(low, i32x4.dot_i16x8_s(v128.load8x8_s(a), v128.load8x8_s(b)));
    high = i32x4.add(high, i32x4.dot_i16x8_s(v128.load8x8_s(a, 8), v128.load8x8_s(b, 8)));
  }
  const sums = i32x4.add(low, high);
  const first = f64(i32x4.extract_lane(sums, 0)) + f64(i32x4.extract_lane(sums, 1));
  return first + f64(i32x4.extract_lane(sums, 2)) + f64(i32x4.extract_lane(sums, 3));
}

/**
 * Writes the lower triangle of the listed columns' covariance, `[count, count]`. `known` is the lower triangle of all
 * columns', in halves of a squared level with the sign bit flipped, so that a zero is an entry still to be worked out.
 */
export function gather(
  columns: usize,
  count: usize,
  known: usize,
  table: usize,
  rowBytes: usize,
  means: usize,
  windows: f64,
  matrix: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    const own = load<u32>(columns + 4 * i);
    for (let j: usize = 0; j <= i; j++) {
      const other = load<u32>(columns + 4 * j);
      const later = max(own, other);
      const at = known + later * (later + 1) + 2 * min(own, other);
      let halves = i32(load<u16>(at));
      if (halves == 0) {
        const product = productOfRows(table + own * rowBytes, table + other * rowBytes, rowBytes) / windows;
        const centres = f64(load<f32>(means + 4 * own)) * f64(load<f32>(means + 4 * other));
        halves = i32(floor(2 * (product - centres) + 0.5)) + 32768;
        store<u16>(at, halves);
      }
      store<f32>(matrix + 4 * (i * count + j), f32(halves - 32768) / 2);
    }
  }
}

function dot(a: usize, b: usize, count: usize): f32 {
  const end = a + 4 * count;
  let even = f32x4.splat(0);
  let odd = even;
  for (; a + 2 * V <= end; a += 2 * V, b += 2 * V) {
    even = plusWeighted(even, v128.load(a), v128.load(b));
    odd = plusWeighted(odd, v128.load(a, 16), v128.load(b, 16));
  }
  const sums = f32x4.add(even, odd);
  let total = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
  total += f32x4.extract_lane(sums, 2) + f32x4.extract_lane(sums, 3);
  for (; a < end; a += 4, b += 4) total += load<f32>(a) * load<f32>(b);
  return total;
}

/** Adds the ridge, and leaves Cholesky's factor in the place of the lower triangle. */
export function factorise(matrix: usize, count: usize, share: f32, leastRidge: f32): void {
  let trace: f32 = 0;
  for (let i: usize = 0; i < count; i++) trace += load<f32>(matrix + 4 * i * (count + 1));
  const ridge = leastRidge + (share * trace) / f32(count);
  for (let i: usize = 0; i < count; i++) {
    const row = matrix + 4 * i * count;
    for (let j: usize = 0; j < i; j++) {
      const above = matrix + 4 * j * count;
      store<f32>(row + 4 * j, (load<f32>(row + 4 * j) - inline.always(dot(row, above, j))) / load<f32>(above + 4 * j));
    }
    // A true covariance leaves a pivot of the ridge or more, and only its rounding can leave less.
    store<f32>(row + 4 * i, sqrt(ridge + max<f32>(0, load<f32>(row + 4 * i) - dot(row, row, i))));
  }
}

/**
 * Writes a weight for each listed column and then a bias, which put the prototypes near -1 and 1. `prototypes` has each
 * column's negative and positive one.
 */
export function solve(columns: usize, count: usize, factor: usize, prototypes: usize, gapFloor: f32, to: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const own = prototypes + 8 * load<u32>(columns + 4 * i);
    const row = factor + 4 * i * count;
    store<f32>(to + 4 * i, (load<f32>(own, 4) - load<f32>(own) - dot(row, to, i)) / load<f32>(row + 4 * i));
  }
  const scale: f32 = 2 / (dot(to, to, count) + gapFloor);
  let bias: f32 = 0;
  for (let i = count; i-- > 0;) {
    const own = prototypes + 8 * load<u32>(columns + 4 * i);
    const row = factor + 4 * i * count;
    const weight = load<f32>(to + 4 * i) / load<f32>(row + 4 * i);
    for (let j: usize = 0; j < i; j++) store<f32>(to + 4 * j, load<f32>(to + 4 * j) - weight * load<f32>(row + 4 * j));
    store<f32>(to + 4 * i, scale * weight);
    bias -= (scale * weight * (load<f32>(own) + load<f32>(own, 4))) / 2;
  }
  store<f32>(to + 4 * count, bias);
}

/** Writes each window's logit, on to a whole sixteen of them. */
export function weigh(columns: usize, count: usize, weights: usize, table: usize, rowBytes: usize, to: usize): void {
  for (let at: usize = 0; at < rowBytes; at += V, to += 4 * V) {
    let a = v128.load32_splat(weights + 4 * count);
    let b = a;
    let c = a;
    let d = a;
    for (let i: usize = 0; i < count; i++) {
      const levels = table + load<u32>(columns + 4 * i) * rowBytes + at;
      const weight = v128.load32_splat(weights + 4 * i);
      const low = v128.load8x8_s(levels);
      const high = v128.load8x8_s(levels, 8);
      a = plusWeighted(a, f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(low)), weight);
      b = plusWeighted(b, f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(low)), weight);
      c = plusWeighted(c, f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(high)), weight);
      d = plusWeighted(d, f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(high)), weight);
    }
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
  }
}
