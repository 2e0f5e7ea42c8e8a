// AssemblyScript. Neighbouring designs leave the same units of a ReLU layer at zero, which is over half of them. Leaving
// those out of the next layer changes no bit of its sums, so a design's score does not depend on its neighbours.

import { V } from '../../../nn/assembly/vectors';

/** Lists the byte offsets of the columns that hold anything but zeros, and at least one. Returns the end of the list. */
export function listLive(rows: usize, stride: usize, bytes: usize, count: i32, list: usize): usize {
  const end = rows + usize(count) * stride;
  let next = list;
  for (let column: usize = 0; column < bytes; column += 4 * V) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = rows + column; at < end; at += stride) {
      a = v128.or(a, v128.load(at));
      b = v128.or(b, v128.load(at, 16));
      c = v128.or(c, v128.load(at, 32));
      d = v128.or(d, v128.load(at, 48));
    }
    next = inline.always(note(next, column, a));
    next = inline.always(note(next, column + V, b));
    next = inline.always(note(next, column + 2 * V, c));
    next = inline.always(note(next, column + 3 * V, d));
  }
  return max(next, list + 4);
}

/** Writing always, and moving on only for a live column, needs no branch. */
function note(next: usize, column: usize, bits: v128): usize {
  store<u32>(next, column);
  return next + 4 * usize(v128.any_true(bits));
}

/** Moves the listed columns to the start of their rows. */
export function keepColumns(rows: usize, stride: usize, count: i32, list: usize, listEnd: usize): void {
  const end = rows + usize(count) * stride;
  for (let column: usize = 0; list < listEnd; list += 4, column += V) {
    const gap = usize(load<u32>(list)) - column;
    for (let at = rows + column; at < end; at += stride) v128.store(at, v128.load(at + gap));
  }
}

/** Copies a dense layer's biases, and the weights of its listed inputs. Returns the address after the whole layer. */
export function keepWeights(
  weights: usize,
  inputBytes: usize,
  outputBytes: usize,
  list: usize,
  listEnd: usize,
  to: usize,
): usize {
  for (let block: usize = 0; block < outputBytes; block += 8 * V, weights += 2 * (V + inputBytes)) {
    v128.store(to, v128.load(weights));
    v128.store(to, v128.load(weights, 16), 16);
    to += 2 * V;
    for (let pick = list; pick < listEnd; pick += 4, to += 2 * V) {
      const from = weights + 2 * usize(load<u32>(pick));
      v128.store(to, v128.load(from, 32));
      v128.store(to, v128.load(from, 48), 16);
    }
  }
  return weights;
}
