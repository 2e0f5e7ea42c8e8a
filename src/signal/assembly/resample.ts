// AssemblyScript. A polyphase filter; ../resample-excerpt.ts lays out the memory.

import { plusWeighted, V } from '../../nn/assembly/vectors';

/**
 * Output `i` lies at `(first + i) * step - origin`, counted in phases from the first sample. There are `2 ** phaseBits` phases
 * to a sample, each with `tapBytes` of weights, which is a multiple of two vectors.
 */
export function filter(
  samples: usize,
  weights: usize,
  tapBytes: usize,
  phaseBits: usize,
  first: f64,
  step: f64,
  origin: f64,
  count: usize,
  to: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    const place = u64(nearest((first + f64(i)) * step) - origin);
    const from = samples + 4 * usize(place >> u64(phaseBits));
    const own = weights + tapBytes * (usize(place) & ((1 << phaseBits) - 1));
    let even = f32x4.splat(0);
    let odd = f32x4.splat(0);
    for (let at: usize = 0; at < tapBytes; at += 2 * V) {
      even = plusWeighted(even, v128.load(from + at), v128.load(own + at));
      odd = plusWeighted(odd, v128.load(from + at + V), v128.load(own + at + V));
    }
    let sums = f32x4.add(even, odd);
    sums = f32x4.add(sums, f32x4.shuffle(sums, sums, 2, 3, 0, 1));
    sums = f32x4.add(sums, f32x4.shuffle(sums, sums, 1, 0, 3, 2));
    v128.store32_lane(to + 4 * i, sums, 0);
  }
}
