// AssemblyScript. The layers and their gradients, four windows to a vector; see ../tape.ts, which strings them together.
// A gradient is always added to what its target holds.

import { dot, gelu, geluSlope, V } from './vectors';

export { attend, attendGradient } from './attention';
export { toLanes } from './rows';
export { dense, normalise } from './vectors';

function total(x: v128): f32 {
  x = f32x4.add(x, f32x4.shuffle(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1);
}

function addTotal(to: usize, x: v128): void {
  store<f32>(to, load<f32>(to) + total(x));
}

/** Lays weights out for `dense`. The steps are in bytes, so swapping them transposes. A bias at 0 is none. */
export function pack(
  kernel: usize,
  inputStep: usize,
  outputStep: usize,
  bias: usize,
  inputs: usize,
  outputs: usize,
  to: usize,
): void {
  for (let block: usize = 0; block < outputs; block += 8) {
    for (let o = block; o < block + 8; o++, to += 4)
      store<f32>(to, o < outputs && bias != 0 ? load<f32>(bias + o * 4) : 0);
    for (let i: usize = 0; i < inputs; i++) {
      for (let o = block; o < block + 8; o++, to += 4)
        store<f32>(to, o < outputs ? load<f32>(kernel + i * inputStep + o * outputStep) : 0);
    }
  }
}

/** The gradients of a dense layer's kernel and bias, for outputs in fours. Rows go in runs that fit the cache. */
export function denseGradient(
  x: usize,
  xStride: usize,
  inputs: usize,
  dy: usize,
  dyStride: usize,
  outputs: usize,
  rows: usize,
  kernel: usize,
  bias: usize,
): void {
  for (let start: usize = 0; start < rows; start += 128) {
    const count = min<usize>(128, rows - start);
    const first = dy + start * dyStride;
    const end = first + count * dyStride;
    for (let o: usize = 0; o < outputs; o++) {
      let sum = f32x4.splat(0);
      for (let at = first + o * V; at < end; at += dyStride) sum = f32x4.add(sum, v128.load(at));
      addTotal(bias + o * 4, sum);
    }
    for (let o: usize = 0; o < outputs; o += 4) {
      // Two inputs at a time. An odd last one is paired with spare space, whose sums are dropped.
      for (let i: usize = 0; i < inputs; i += 2) {
        let a0 = f32x4.splat(0),
          a1 = a0,
          a2 = a0,
          a3 = a0,
          b0 = a0,
          b1 = a0,
          b2 = a0,
          b3 = a0;
        for (let at = first + o * V, from = x + start * xStride + i * V; at < end; at += dyStride, from += xStride) {
          const a = v128.load(from);
          const b = v128.load(from, 16);
          let d = v128.load(at);
          a0 = f32x4.add(a0, f32x4.mul(a, d));
          b0 = f32x4.add(b0, f32x4.mul(b, d));
          d = v128.load(at, 16);
          a1 = f32x4.add(a1, f32x4.mul(a, d));
          b1 = f32x4.add(b1, f32x4.mul(b, d));
          d = v128.load(at, 32);
          a2 = f32x4.add(a2, f32x4.mul(a, d));
          b2 = f32x4.add(b2, f32x4.mul(b, d));
          d = v128.load(at, 48);
          a3 = f32x4.add(a3, f32x4.mul(a, d));
          b3 = f32x4.add(b3, f32x4.mul(b, d));
        }
        const to = kernel + (i * outputs + o) * 4;
        addTotals(to, a0, a1, a2, a3);
        if (i + 1 < inputs) addTotals(to + outputs * 4, b0, b1, b2, b3);
      }
    }
  }
}

/** Adds the totals of four vectors to four floats. */
function addTotals(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const ab = f32x4.add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(f32x4.shuffle(c, d, 0, 4, 1, 5), f32x4.shuffle(c, d, 2, 6, 3, 7));
  v128.store(
    to,
    f32x4.add(v128.load(to), f32x4.add(f32x4.shuffle(ab, cd, 0, 1, 4, 5), f32x4.shuffle(ab, cd, 2, 3, 6, 7))),
  );
}

export function activate(x: usize, y: usize, bytes: usize, isGelu: bool): void {
  for (let at: usize = 0; at < bytes; at += V) {
    const value = v128.load(x + at);
    v128.store(y + at, isGelu ? gelu(value) : f32x4.pmax(value, f32x4.splat(0)));
  }
}

export function activateGradient(x: usize, dy: usize, dx: usize, bytes: usize, isGelu: bool): void {
  for (let at: usize = 0; at < bytes; at += V) {
    const value = v128.load(x + at);
    const d = v128.load(dy + at);
    const passed = isGelu ? f32x4.mul(d, geluSlope(value)) : v128.and(d, f32x4.gt(value, f32x4.splat(0)));
    v128.store(dx + at, f32x4.add(v128.load(dx + at), passed));
  }
}

export function normaliseGradient(
  x: usize,
  y: usize,
  dy: usize,
  dx: usize,
  bytes: usize,
  rows: i32,
  epsilon: f32,
): void {
  const share = f32x4.splat(f32(V) / f32(bytes));
  for (let row = 0; row < rows; row++, x += bytes, y += bytes, dy += bytes, dx += bytes) {
    let mean = f32x4.splat(0),
      variance = mean,
      meanDy = mean;
    for (let at: usize = 0; at < bytes; at += V) {
      mean = f32x4.add(mean, v128.load(x + at));
      meanDy = f32x4.add(meanDy, v128.load(dy + at));
    }
    mean = f32x4.mul(mean, share);
    meanDy = f32x4.mul(meanDy, share);
    for (let at: usize = 0; at < bytes; at += V) {
      const centred = f32x4.sub(v128.load(x + at), mean);
      variance = f32x4.add(variance, f32x4.mul(centred, centred));
    }
    const scale = f32x4.div(f32x4.splat(1), f32x4.sqrt(f32x4.add(f32x4.mul(variance, share), f32x4.splat(epsilon))));
    const along = f32x4.mul(dot(y, dy, bytes), share);
    for (let at: usize = 0; at < bytes; at += V) {
      const d = f32x4.sub(f32x4.sub(v128.load(dy + at), meanDy), f32x4.mul(v128.load(y + at), along));
      v128.store(dx + at, f32x4.add(v128.load(dx + at), f32x4.mul(scale, d)));
    }
  }
}

/** Adds rows to rows, each number times its own in `mask` unless that is 0. */
export function accumulate(
  from: usize,
  fromStride: usize,
  to: usize,
  toStride: usize,
  bytes: usize,
  rows: i32,
  mask: usize,
): void {
  for (let row = 0; row < rows; row++, from += fromStride, to += toStride) {
    for (let at: usize = 0; at < bytes; at += V) {
      const value = mask
        ? f32x4.mul(v128.load(from + at), v128.load(mask + usize(row) * bytes + at))
        : v128.load(from + at);
      v128.store(to + at, f32x4.add(v128.load(to + at), value));
    }
  }
}

/** Adds one row of plain floats to every lane of some rows. */
export function broadcast(floats: usize, to: usize, stride: usize, bytes: usize, rows: i32): void {
  for (let row = 0; row < rows; row++, to += stride) {
    for (let at: usize = 0; at < bytes; at += V)
      v128.store(to + at, f32x4.add(v128.load(to + at), v128.load32_splat(floats + at / 4)));
  }
}

export function broadcastGradient(floats: usize, from: usize, stride: usize, bytes: usize, rows: usize): void {
  for (let at: usize = 0; at < bytes; at += V) {
    let sum = f32x4.splat(0);
    for (let row: usize = 0; row < rows; row++) sum = f32x4.add(sum, v128.load(from + row * stride + at));
    addTotal(floats + at / 4, sum);
  }
}
