import { max, sum } from 'd3-array';
import rowsBase64 from './assembly/rows.ts?assemblyscript';
import { instantiateNow, LANES, PAGE_BYTES, type Routines, VECTOR_BYTES } from './instantiate.ts';

export interface DenseWeights {
  /** `[from, to]`. */
  kernel: Float32Array;
  bias: Float32Array;
}

/** A dense layer reads the rows or the layer before it. It may end in a ReLU, or be added to the layer before it. */
export interface RowLayer extends DenseWeights {
  reads: 'rows' | 'last';
  mode: (typeof MODES)[number];
}

/** In the order of the constants in assembly/vectors.ts. */
const MODES = ['store', 'relu', 'add'] as const;
const ROWS_AT_ONCE = 64;
const BLOCK = 8;

let shared:
  { memory: WebAssembly.Memory; kernel: Routines<'dense' | 'normalise' | 'toLanes' | 'fromLanes'> } | undefined;

const inBlocks = (outputs: number): number => Math.ceil(outputs / BLOCK) * BLOCK;

/** Writes weights in the order of `dense` in assembly/vectors.ts, and returns the index after them. */
function pack({ kernel, bias }: DenseWeights, floats: Float32Array, at: number): number {
  for (let block = 0; block < bias.length; block += BLOCK) {
    for (let from = -1; from < kernel.length / bias.length; from++) {
      for (let to = block; to < block + BLOCK; to++)
        floats[at++] = to >= bias.length ? 0 : from < 0 ? bias[to] : kernel[from * bias.length + to];
    }
  }
  return at;
}

/** Takes `[rows, columns]` through some layers in WebAssembly SIMD. With an epsilon, each row is normalised first. */
export function throughLayers(
  rows: Float32Array,
  columns: number,
  layers: readonly RowLayer[],
  normEpsilon?: number,
): Float32Array {
  if (!shared) {
    const memory = new WebAssembly.Memory({ initial: 1 });
    shared = { memory, kernel: instantiateNow(rowsBase64, memory) };
  }
  const { memory, kernel } = shared;
  const outputs = layers.at(-1)!.bias.length;
  const stride =
    inBlocks(
      Math.max(
        columns,
        max(layers, ({ bias }) => bias.length)!,
      ),
    ) * VECTOR_BYTES;
  const areaAt = (area: number): number => 1024 + (area * stride * ROWS_AT_ONCE) / LANES;
  const [plain, lanes, weights] = [areaAt(0), areaAt(1), areaAt(2 + layers.length)];
  const end =
    weights + 4 * sum(layers, ({ kernel, bias }) => (kernel.length / bias.length + 1) * inBlocks(bias.length));
  if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES));
  const floats = new Float32Array(memory.buffer);
  layers.reduce((at, layer) => pack(layer, floats, at), weights / 4);

  const count = rows.length / columns;
  const result = new Float32Array(count * outputs);
  for (let first = 0; first < count; first += ROWS_AT_ONCE) {
    const some = Math.min(ROWS_AT_ONCE, count - first);
    const groups = Math.ceil(some / LANES);
    floats.set(rows.subarray(first * columns, (first + some) * columns), plain / 4);
    kernel.toLanes(plain, lanes, columns, groups);
    const rowBytes = columns * VECTOR_BYTES;
    if (normEpsilon !== undefined) kernel.normalise(lanes, lanes, rowBytes, groups, normEpsilon);
    let [next, last] = [weights, lanes];
    layers.forEach(({ kernel: own, bias, reads, mode }, layer) => {
      const to = mode === 'add' ? last : areaAt(2 + layer);
      const [from, fromStride] = reads === 'rows' ? [lanes, rowBytes] : [last, stride];
      const [inputBytes, outputBytes] = [(own.length / bias.length) * VECTOR_BYTES, bias.length * VECTOR_BYTES];
      next = kernel.dense(next, from, fromStride, inputBytes, to, stride, outputBytes, groups, MODES.indexOf(mode));
      last = to;
    });
    kernel.fromLanes(last, stride, plain, outputs, groups);
    result.set(floats.subarray(plain / 4, plain / 4 + some * outputs), first * outputs);
  }
  return result;
}
