import type { Random } from '../stats/random.ts';
import gaussiansBase64 from './assembly/gaussians.ts?assemblyscript';
import { instantiateNow, type Routines } from './instantiate.ts';

const AT_ONCE = 2048;

let shared: { radii: Float32Array; angles: Float32Array; kernel: Routines<'boxMuller'> } | undefined;

function start(): NonNullable<typeof shared> {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const [radii, angles] = [1, 2].map((place) => new Float32Array(memory.buffer, 4 * place * AT_ONCE, AT_ONCE));
  return { radii, angles, kernel: instantiateNow(gaussiansBase64, memory) };
}

/** Adds `spread * gaussian(random)` to each value in turn, to a float's precision and in a fraction of the time. */
export function addGaussians(values: Float32Array, spread: number, random: Random): void {
  const { radii, angles, kernel } = (shared ??= start());
  for (let first = 0; first < values.length; first += AT_ONCE) {
    const count = Math.min(AT_ONCE, values.length - first);
    for (let i = 0; i < count; i++) {
      radii[i] = 1 - random();
      angles[i] = random();
    }
    kernel.boxMuller(radii.byteOffset, angles.byteOffset, 4 * count);
    for (let i = 0; i < count; i++) values[first + i] += spread * radii[i];
  }
}
