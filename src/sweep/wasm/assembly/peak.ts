// AssemblyScript. The most arithmetic that this runtime's SIMD can do: no loads, and no sum that waits for another.

import { plusWeighted } from '../../../nn/assembly/vectors';

/** Each round is twelve multiply-adds of four lanes. The result only keeps the compiler from dropping them. */
export function multiplyAdd(rounds: i32, factor: f32, term: f32): f32 {
  const times = f32x4.splat(factor);
  const plus = f32x4.splat(term);
  let a = f32x4.splat(1);
  let b = f32x4.splat(2);
  let c = f32x4.splat(3);
  let d = f32x4.splat(4);
  let e = f32x4.splat(5);
  let f = f32x4.splat(6);
  let g = f32x4.splat(7);
  let h = f32x4.splat(8);
  let i = f32x4.splat(9);
  let j = f32x4.splat(10);
  let k = f32x4.splat(11);
  let l = f32x4.splat(12);
  for (; rounds > 0; rounds--) {
    a = plusWeighted(plus, a, times);
    b = plusWeighted(plus, b, times);
    c = plusWeighted(plus, c, times);
    d = plusWeighted(plus, d, times);
    e = plusWeighted(plus, e, times);
    f = plusWeighted(plus, f, times);
    g = plusWeighted(plus, g, times);
    h = plusWeighted(plus, h, times);
    i = plusWeighted(plus, i, times);
    j = plusWeighted(plus, j, times);
    k = plusWeighted(plus, k, times);
    l = plusWeighted(plus, l, times);
  }
  const left = plusWeighted(plusWeighted(a, b, c), d, plusWeighted(e, f, g));
  return f32x4.extract_lane(plusWeighted(left, h, plusWeighted(i, j, f32x4.add(k, l))), 0);
}
