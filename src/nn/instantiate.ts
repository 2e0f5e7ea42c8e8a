/** The kernels put four windows side by side in each SIMD vector. */
export const LANES = 4;
export const VECTOR_BYTES = 16;

export const PAGE_BYTES = 65536;

export type Routines<Name extends string> = Record<Name, (...numbers: number[]) => number>;

const binaryOf = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

/** Starts an AssemblyScript module on a memory that the caller lays out, and returns its functions. */
export async function instantiate<Name extends string>(
  base64: string,
  memory: WebAssembly.Memory,
): Promise<Routines<Name>> {
  const { instance } = await WebAssembly.instantiate(binaryOf(base64), { env: { memory } });
  return instance.exports as Routines<Name>;
}

/** The same without a wait, which older browsers allow only in a worker. */
export function instantiateNow<Name extends string>(base64: string, memory: WebAssembly.Memory): Routines<Name> {
  return new WebAssembly.Instance(new WebAssembly.Module(binaryOf(base64)), { env: { memory } })
    .exports as Routines<Name>;
}
