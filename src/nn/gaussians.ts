import type { SeededRandom } from '../stats/random.ts';
import { areaAt, AT_ONCE, inAreas } from './arrays.ts';

/** Adds `spread * gaussian(random)` to each value in turn, to a float's precision and in a fraction of the time. */
export function addGaussians(values: Float32Array, spread: number, { state }: SeededRandom): void {
  for (let first = 0; first < values.length; first += AT_ONCE) {
    const some = values.subarray(first, first + AT_ONCE);
    inAreas([some, state], (kernel) =>
      kernel.addGaussians(areaAt(0), some.length, spread, areaAt(1), areaAt(2), areaAt(3)),
    );
  }
}
