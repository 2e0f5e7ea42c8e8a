// AssemblyScript. A pair model's embedding of one window; ../levels.ts lays out the memory.

import { plusWeighted, V } from '../../nn/assembly/vectors';

/**
 * Writes a byte for each token and column, `stride` bytes apart. Each column's kernel is padded with zeros to whole
 * vectors, and `offsets` are `[tokens, width]`.
 */
export function embed(
  features: usize,
  tokens: usize,
  inputBytes: usize,
  kernel: usize,
  kernelBytes: usize,
  width: usize,
  offsets: usize,
  top: f32,
  to: usize,
  stride: usize,
): void {
  for (const end = features + tokens * inputBytes; features < end; features += inputBytes) {
    for (let column: usize = 0; column < width; column++, offsets += 4, to += stride) {
      let sums = v128.load32_zero(offsets);
      for (let at: usize = 0; at < kernelBytes; at += V)
        sums = plusWeighted(sums, v128.load(features + at), v128.load(kernel + column * kernelBytes + at));
      sums = f32x4.add(sums, f32x4.shuffle(sums, sums, 2, 3, 0, 1));
      sums = f32x4.add(sums, f32x4.shuffle(sums, sums, 1, 0, 3, 2));
      const level = f32x4.nearest(f32x4.pmin(f32x4.pmax(sums, f32x4.splat(-top)), f32x4.splat(top)));
      v128.store8_lane(to, i32x4.trunc_sat_f32x4_s(level), 0);
    }
  }
}
