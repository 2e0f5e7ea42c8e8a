// AssemblyScript. Layers over plain rows of floats, which are turned into lanes four at a time. ../rows.ts is the host.

import { V } from './vectors';

export { dense, normalise } from './vectors';

/** From `[4 * groups, columns]` floats to `[groups, columns]` vectors. */
export function toLanes(from: usize, to: usize, columns: usize, groups: usize): void {
  const row = 4 * columns;
  for (; groups > 0; groups--, from += 3 * row) {
    for (const end = from + row; from < end; from += 4, to += V) {
      let x = v128.load32_zero(from);
      x = v128.load32_lane(from + row, x, 1);
      x = v128.load32_lane(from + 2 * row, x, 2);
      v128.store(to, v128.load32_lane(from + 3 * row, x, 3));
    }
  }
}

/** The reverse, where a group's vectors start every `stride` bytes. */
export function fromLanes(from: usize, stride: usize, to: usize, columns: usize, groups: usize): void {
  const row = 4 * columns;
  for (; groups > 0; groups--, from += stride, to += 3 * row) {
    for (let at = from; at < from + columns * V; at += V, to += 4) {
      const x = v128.load(at);
      v128.store32_lane(to, x, 0);
      v128.store32_lane(to + row, x, 1);
      v128.store32_lane(to + 2 * row, x, 2);
      v128.store32_lane(to + 3 * row, x, 3);
    }
  }
}
