import memoizeOne from 'memoize-one';
import arraysBase64 from './assembly/arrays.ts?assemblyscript';
import { instantiateNow, type Routines } from './instantiate.ts';

type Numbers = Float32Array | Float64Array | Int32Array;

/** An area has room for this many doubles, and a page for seven areas. */
export const AT_ONCE = 1024;

export const areaAt = (area: number): number => 8 * AT_ONCE * (1 + area);

const start = memoizeOne(() => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  return { kernel: instantiateNow(arraysBase64, memory), bytes: new Uint8Array(memory.buffer) };
});

/** Copies each array into the kernel's area of the same place, and back after the work. */
export function inAreas(
  arrays: readonly Numbers[],
  work: (kernel: Routines<'addGaussians' | 'adamStep'>) => void,
): void {
  const { kernel, bytes } = start();
  const views = arrays.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
  views.forEach((view, area) => bytes.set(view, areaAt(area)));
  work(kernel);
  views.forEach((view, area) => view.set(bytes.subarray(areaAt(area), areaAt(area) + view.length)));
}
