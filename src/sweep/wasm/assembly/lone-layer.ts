// AssemblyScript. In a model of one layer only the class token attends, and its query is the same under every design.
// Each token's part in the softmax's sums is therefore shared by all designs, and attention comes down to additions.

import { dot, exp, storeMean, V } from '../../../nn/assembly/vectors';

/** A softmax numerator, and four numbers of a value multiplied by it. */
const SUMMAND = 5 * V;

/**
 * Writes `[rows, width / 4]` summands. Numerators are relative to the class token's own.
 * Returns false if one would overflow.
 */
export function writeSummands(table: usize, rows: i32, width: usize, headSize: usize, to: usize): bool {
  for (let other = table; other < table + usize(rows) * 4 * width; other += 4 * width) {
    for (let column: usize = 0; column < width; column += 4 * V, to += SUMMAND) {
      const head = column - (column % headSize);
      const query = table + width + head;
      const score = f32x4.sub(dot(query, other + 2 * width + head, headSize), dot(query, query + width, headSize));
      if (v128.any_true(f32x4.gt(score, f32x4.splat(60)))) return false;
      const numerator = exp(score);
      v128.store(to, numerator);
      for (let at: usize = 0; at < 4 * V; at += V)
        v128.store(to + V + at, f32x4.mul(numerator, v128.load(other + 3 * width + column + at)));
    }
  }
  return true;
}

/** The class token's attention over the rows in a list. */
export function addSummands(cache: usize, rowList: usize, width: usize, to: usize): void {
  const end = rowList + 4 + usize(load<u32>(rowList)) * 4;
  const rowBytes = (width / (4 * V)) * SUMMAND;
  for (let first = cache; first < cache + rowBytes; first += SUMMAND, to += 4 * V) {
    let total = f32x4.splat(0);
    let s0 = total;
    let s1 = total;
    let s2 = total;
    let s3 = total;
    for (let pick = rowList + 4; pick < end; pick += 4) {
      const at = first + usize(load<u32>(pick)) * rowBytes;
      total = f32x4.add(total, v128.load(at));
      s0 = f32x4.add(s0, v128.load(at, 16));
      s1 = f32x4.add(s1, v128.load(at, 32));
      s2 = f32x4.add(s2, v128.load(at, 48));
      s3 = f32x4.add(s3, v128.load(at, 64));
    }
    inline.always(storeMean(to, total, s0, s1, s2, s3));
  }
}
