// AssemblyScript. Attention with heads of four, which fit in registers, of `askers` rows over `count` rows in each of
// `groups` groups. `kept` holds each softmax's largest score and inverse sum, from which the gradient remakes its weights.

import { exp, V } from './vectors';

const HEAD: usize = 4 * V;
/** One over the square root of the head's size. */
const SCALE: f32 = 0.5;

function dot4(a0: v128, a1: v128, a2: v128, a3: v128, b: usize): v128 {
  const low = f32x4.add(f32x4.mul(a0, v128.load(b)), f32x4.mul(a1, v128.load(b, 16)));
  return f32x4.add(low, f32x4.add(f32x4.mul(a2, v128.load(b, 32)), f32x4.mul(a3, v128.load(b, 48))));
}

function scaled(at: usize): v128 {
  return f32x4.mul(v128.load(at), f32x4.splat(SCALE));
}

/** Adds a factor times four vectors to four others. */
function addScaled(factor: v128, from: usize, to: usize): void {
  v128.store(to, f32x4.add(v128.load(to), f32x4.mul(factor, v128.load(from))));
  v128.store(to, f32x4.add(v128.load(to, 16), f32x4.mul(factor, v128.load(from, 16))), 16);
  v128.store(to, f32x4.add(v128.load(to, 32), f32x4.mul(factor, v128.load(from, 32))), 32);
  v128.store(to, f32x4.add(v128.load(to, 48), f32x4.mul(factor, v128.load(from, 48))), 48);
}

export function attend(
  q: usize,
  k: usize,
  v: usize,
  y: usize,
  groups: i32,
  askers: i32,
  count: usize,
  width: usize,
  kept: usize,
  scores: usize,
): void {
  const end = scores + count * V;
  for (let group = 0; group < groups; group++, k += count * width, v += count * width) {
    for (let asker = 0; asker < askers; asker++) {
      for (let head: usize = 0; head < width; head += HEAD, q += HEAD, y += HEAD, kept += 2 * V) {
        const q0 = scaled(q),
          q1 = scaled(q + V),
          q2 = scaled(q + 2 * V),
          q3 = scaled(q + 3 * V);
        let largest = f32x4.splat(-1e30);
        for (let at = scores, key = k + head; at < end; at += V, key += width) {
          const score = inline.always(dot4(q0, q1, q2, q3, key));
          v128.store(at, score);
          largest = f32x4.pmax(largest, score);
        }
        let total = f32x4.splat(0),
          s0 = total,
          s1 = total,
          s2 = total,
          s3 = total;
        for (let at = scores, value = v + head; at < end; at += V, value += width) {
          const weight = inline.always(exp(f32x4.sub(v128.load(at), largest)));
          total = f32x4.add(total, weight);
          s0 = f32x4.add(s0, f32x4.mul(weight, v128.load(value)));
          s1 = f32x4.add(s1, f32x4.mul(weight, v128.load(value, 16)));
          s2 = f32x4.add(s2, f32x4.mul(weight, v128.load(value, 32)));
          s3 = f32x4.add(s3, f32x4.mul(weight, v128.load(value, 48)));
        }
        const share = f32x4.div(f32x4.splat(1), total);
        v128.store(y, f32x4.mul(s0, share));
        v128.store(y, f32x4.mul(s1, share), 16);
        v128.store(y, f32x4.mul(s2, share), 32);
        v128.store(y, f32x4.mul(s3, share), 48);
        v128.store(kept, largest);
        v128.store(kept, share, 16);
      }
    }
  }
}

/** Each array's gradient lies `back` bytes after it. */
export function attendGradient(
  q: usize,
  k: usize,
  v: usize,
  y: usize,
  groups: i32,
  askers: i32,
  count: usize,
  width: usize,
  kept: usize,
  scores: usize,
  back: usize,
): void {
  const end = scores + count * V;
  for (let group = 0; group < groups; group++, k += count * width, v += count * width) {
    for (let asker = 0; asker < askers; asker++) {
      for (let head: usize = 0; head < width; head += HEAD, q += HEAD, y += HEAD, kept += 2 * V) {
        const q0 = scaled(q),
          q1 = scaled(q + V),
          q2 = scaled(q + 2 * V),
          q3 = scaled(q + 3 * V);
        for (let at = scores, key = k + head; at < end; at += V, key += width) {
          const score = f32x4.sub(inline.always(dot4(q0, q1, q2, q3, key)), v128.load(kept));
          v128.store(at, f32x4.mul(inline.always(exp(score)), v128.load(kept, 16)));
        }
        const dy = y + back;
        const d0 = v128.load(dy),
          d1 = v128.load(dy, 16),
          d2 = v128.load(dy, 32),
          d3 = v128.load(dy, 48);
        const along = inline.always(dot4(d0, d1, d2, d3, y));
        let s0 = f32x4.splat(0),
          s1 = s0,
          s2 = s0,
          s3 = s0;
        for (let at = scores, key = k + head, value = v + head; at < end; at += V, key += width, value += width) {
          const weight = v128.load(at);
          const slope = f32x4.mul(
            inline.always(scaled(at)),
            f32x4.sub(inline.always(dot4(d0, d1, d2, d3, value)), along),
          );
          inline.always(addScaled(weight, dy, value + back));
          inline.always(addScaled(slope, q, key + back));
          s0 = f32x4.add(s0, f32x4.mul(slope, v128.load(key)));
          s1 = f32x4.add(s1, f32x4.mul(slope, v128.load(key, 16)));
          s2 = f32x4.add(s2, f32x4.mul(slope, v128.load(key, 32)));
          s3 = f32x4.add(s3, f32x4.mul(slope, v128.load(key, 48)));
        }
        // A query is used here alone, so its gradient need not be added to.
        v128.store(q + back, s0);
        v128.store(q + back, s1, 16);
        v128.store(q + back, s2, 32);
        v128.store(q + back, s3, 48);
      }
    }
  }
}
