// AssemblyScript. Fourier transforms of four signals at once, one to a lane. A complex number is two vectors.

import { V } from '../../nn/assembly/vectors';

/** Bytes in a complex number. */
export const C: usize = 2 * V;

/**
 * The forward transform of `size` numbers, in place, from the bit-reversed order to the natural one. `turns` holds the
 * cosine and sine of `-2 pi k / size`. Two stages are done in each pass, which halves the loads and stores.
 */
export function fourier(data: usize, size: usize, turns: usize): void {
  const end = data + size * C;
  let span: usize = 1;
  if (ctz(size) & 1) {
    for (let a = data; a < end; a += 2 * C) {
      for (let at = a; at < a + C; at += V) {
        const x = v128.load(at);
        const y = v128.load(at, 32);
        v128.store(at, f32x4.add(x, y));
        v128.store(at, f32x4.sub(x, y), 32);
      }
    }
    span = 2;
  }
  for (; span < size; span *= 4) {
    const gap = span * C;
    const stride = (8 * size) / (4 * span);
    for (let k: usize = 0; k < span; k++) {
      const turn = k * stride;
      for (let a = data + k * C; a < end; a += 4 * gap) {
        const b = a + gap;
        const c = b + gap;
        const d = c + gap;
        const bRe = inline.always(turnedRe(b, turns + 2 * turn));
        const bIm = inline.always(turnedIm(b, turns + 2 * turn));
        const sumRe = f32x4.add(v128.load(a), bRe);
        const sumIm = f32x4.add(v128.load(a, 16), bIm);
        const lessRe = f32x4.sub(v128.load(a), bRe);
        const lessIm = f32x4.sub(v128.load(a, 16), bIm);
        const cRe = inline.always(turnedRe(c, turns + turn));
        const cIm = inline.always(turnedIm(c, turns + turn));
        const dRe = inline.always(turnedRe(d, turns + 3 * turn));
        const dIm = inline.always(turnedIm(d, turns + 3 * turn));
        v128.store(a, f32x4.add(sumRe, f32x4.add(cRe, dRe)));
        v128.store(a, f32x4.add(sumIm, f32x4.add(cIm, dIm)), 16);
        v128.store(c, f32x4.sub(sumRe, f32x4.add(cRe, dRe)));
        v128.store(c, f32x4.sub(sumIm, f32x4.add(cIm, dIm)), 16);
        v128.store(b, f32x4.add(lessRe, f32x4.sub(cIm, dIm)));
        v128.store(b, f32x4.sub(lessIm, f32x4.sub(cRe, dRe)), 16);
        v128.store(d, f32x4.sub(lessRe, f32x4.sub(cIm, dIm)));
        v128.store(d, f32x4.add(lessIm, f32x4.sub(cRe, dRe)), 16);
      }
    }
  }
}

/** The real part of the number at `z` times the pair of floats at `factor`. */
export function turnedRe(z: usize, factor: usize): v128 {
  return f32x4.sub(
    f32x4.mul(v128.load(z), v128.load32_splat(factor)),
    f32x4.mul(v128.load(z, 16), v128.load32_splat(factor, 4)),
  );
}

export function turnedIm(z: usize, factor: usize): v128 {
  return f32x4.add(
    f32x4.mul(v128.load(z), v128.load32_splat(factor, 4)),
    f32x4.mul(v128.load(z, 16), v128.load32_splat(factor)),
  );
}
