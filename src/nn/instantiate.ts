/** The kernels put four windows side by side in each SIMD vector. */
export const LANES = 4;
export const VECTOR_BYTES = 16;

/** Starts an AssemblyScript module on a memory that the caller lays out, and returns its functions. */
export async function instantiate<Name extends string>(
  base64: string,
  memory: WebAssembly.Memory,
): Promise<Record<Name, (...numbers: number[]) => number>> {
  const binary = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const { instance } = await WebAssembly.instantiate(binary, { env: { memory } });
  return instance.exports as Record<Name, (...numbers: number[]) => number>;
}
