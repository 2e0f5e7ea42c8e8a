// AssemblyScript. Convolution, max-pooling and ELU in one pass, so that the unpooled maps are never stored. For each of an
// item's `pools`, and each of a pool's `members`, `table` lists the places that its `taps` read, or -1 for padding.
// There are 16 kernels, so a pool's outputs are four vectors. The weights are 16 biases, and then `[taps, depth, 16]`.
// Arguments of type usize are addresses, or lengths in bytes.

import { exp, plusWeighted } from '../../../../nn/assembly/vectors';

function keepLarger(y: usize, winners: usize, sum: v128, member: i32): void {
  const wins = member == 0 ? i32x4.splat(-1) : f32x4.gt(sum, v128.load(y));
  v128.store(y, v128.bitselect(sum, v128.load(y), wins));
  v128.store(winners, v128.bitselect(i32x4.splat(member), v128.load(winners), wins));
}

export function convolve(
  x: usize,
  table: usize,
  weights: usize,
  y: usize,
  winners: usize,
  items: i32,
  itemBytes: usize,
  pools: i32,
  members: i32,
  taps: i32,
  depth: i32,
): void {
  const zero = f32x4.splat(0);
  for (let item = 0; item < items; item++, x += itemBytes) {
    for (let pool = 0, entry = table; pool < pools; pool++, y += 64, winners += 64) {
      for (let member = 0; member < members; member++) {
        let s0 = v128.load(weights, 0);
        let s1 = v128.load(weights, 16);
        let s2 = v128.load(weights, 32);
        let s3 = v128.load(weights, 48);
        for (let tap = 0; tap < taps; tap++, entry += 4) {
          const place = load<i32>(entry);
          if (place < 0) continue;
          let w = weights + usize(64 + tap * depth * 64);
          let from = x + usize(place * depth * 4);
          for (const end = from + usize(depth * 4); from < end; from += 4, w += 64) {
            const value = v128.load32_splat(from);
            s0 = plusWeighted(s0, value, v128.load(w, 0));
            s1 = plusWeighted(s1, value, v128.load(w, 16));
            s2 = plusWeighted(s2, value, v128.load(w, 32));
            s3 = plusWeighted(s3, value, v128.load(w, 48));
          }
        }
        inline.always(keepLarger(y, winners, s0, member));
        inline.always(keepLarger(y + 16, winners + 16, s1, member));
        inline.always(keepLarger(y + 32, winners + 32, s2, member));
        inline.always(keepLarger(y + 48, winners + 48, s3, member));
      }
      // An ELU keeps the order of its inputs, so it gives the same after pooling, for a fraction of the work.
      for (let at = y; at < y + 64; at += 16) {
        const below = f32x4.sub(exp(f32x4.pmin(v128.load(at), zero)), f32x4.splat(1));
        v128.store(at, f32x4.add(f32x4.pmax(v128.load(at), zero), below));
      }
    }
  }
}

/** The gradient of one member's sum: the output's times the ELU's slope where the member won, and else nothing. */
function share(y: usize, winners: usize, shift: usize, member: i32): v128 {
  const slope = f32x4.add(f32x4.pmin(v128.load(y), f32x4.splat(0)), f32x4.splat(1));
  return v128.and(f32x4.mul(v128.load(y + shift), slope), i32x4.eq(v128.load(winners), i32x4.splat(member)));
}

function addWeighted(to: usize, value: v128, d0: v128, d1: v128, d2: v128, d3: v128): void {
  v128.store(to, plusWeighted(v128.load(to, 0), value, d0), 0);
  v128.store(to, plusWeighted(v128.load(to, 16), value, d1), 16);
  v128.store(to, plusWeighted(v128.load(to, 32), value, d2), 32);
  v128.store(to, plusWeighted(v128.load(to, 48), value, d3), 48);
}

/** From the gradient of `y`, adds to those of `x` and the weights. Each lies `shift` bytes after its value. */
export function convolveGradient(
  x: usize,
  table: usize,
  weights: usize,
  y: usize,
  winners: usize,
  items: i32,
  itemBytes: usize,
  pools: i32,
  members: i32,
  taps: i32,
  depth: i32,
  shift: usize,
): void {
  for (let item = 0; item < items; item++, x += itemBytes) {
    for (let pool = 0, entry = table; pool < pools; pool++, y += 64, winners += 64) {
      for (let member = 0; member < members; member++) {
        const d0 = inline.always(share(y, winners, shift, member));
        const d1 = inline.always(share(y + 16, winners + 16, shift, member));
        const d2 = inline.always(share(y + 32, winners + 32, shift, member));
        const d3 = inline.always(share(y + 48, winners + 48, shift, member));
        inline.always(addWeighted(weights + shift, f32x4.splat(1), d0, d1, d2, d3));
        for (let tap = 0; tap < taps; tap++, entry += 4) {
          const place = load<i32>(entry);
          if (place < 0) continue;
          let w = weights + usize(64 + tap * depth * 64);
          let from = x + usize(place * depth * 4);
          for (const end = from + usize(depth * 4); from < end; from += 4, w += 64) {
            inline.always(addWeighted(w + shift, v128.load32_splat(from), d0, d1, d2, d3));
            let sum = f32x4.add(
              plusWeighted(f32x4.mul(d0, v128.load(w, 0)), d1, v128.load(w, 16)),
              plusWeighted(f32x4.mul(d2, v128.load(w, 32)), d3, v128.load(w, 48)),
            );
            sum = f32x4.add(sum, f32x4.shuffle(sum, sum, 2, 3, 0, 1));
            store<f32>(from + shift, load<f32>(from + shift) + f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1));
          }
        }
      }
    }
  }
}
