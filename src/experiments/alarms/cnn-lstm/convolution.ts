import { cross, range } from 'd3-array';
import { instantiate } from '../../../nn/instantiate.ts';
import convolutionBase64 from './assembly/convolution.ts?assemblyscript';
import type { Layer, Weights } from './layer.ts';

export const KERNELS = 16;

/** An item is `[rows, columns, depth]`. Kernels are three columns wide, and pooling drops an odd last row or column. */
export interface Block {
  rows: number;
  columns: number;
  depth: number;
  kernelRows: 1 | 3;
  poolRows: number;
  poolColumns: number;
}

/** `[pools, members, taps]`: the place that each tap reads, or -1 beyond the edge. */
function gatherTable({ rows, columns, kernelRows, poolRows, poolColumns }: Block): number[][][] {
  const pairs = (down: number, across: number): [number, number][] =>
    cross(range(Math.floor(down)), range(Math.floor(across)));
  return pairs(rows / poolRows, columns / poolColumns).map((pool) =>
    pairs(poolRows, poolColumns).map((member) =>
      pairs(kernelRows, 3).map((tap) => {
        const row = pool[0] * poolRows + member[0] + tap[0] - (kernelRows >> 1);
        const column = pool[1] * poolColumns + member[1] + tap[1] - 1;
        return row >= 0 && row < rows && column >= 0 && column < columns ? row * columns + column : -1;
      }),
    ),
  );
}

/**
 * A zero-padded convolution, max-pooling and ELU in WebAssembly SIMD, as TensorFlow.js has no gradient for convolutions on
 * that backend. The weights are 16 biases, and then `[kernelRows, 3, depth, 16]`. A step is valid until the next one.
 */
export async function convolutionBlock(block: Block, weights: Weights): Promise<Layer> {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { convolve, convolveGradient } = await instantiate<'convolve' | 'convolveGradient'>(convolutionBase64, memory);
  const floats = (address: number, count: number): Float32Array => new Float32Array(memory.buffer, address, count);
  const pools = gatherTable(block);
  const table = Int32Array.from(pools.flat(2));
  const perItem = block.rows * block.columns * block.depth;

  return (input) => {
    const items = input.length / perItem;
    const outputs = items * pools.length * KERNELS;
    let free = 1024;
    const reserve = (count: number): number => (free += Math.ceil(count / 16) * 64) - Math.ceil(count / 16) * 64;
    const [tableAt, winnersAt, weightsAt, xAt, yAt] = [
      table.length,
      outputs,
      weights.values.length,
      input.length,
      outputs,
    ].map(reserve);
    const shift = free - weightsAt;
    const lackingBytes = free + shift - memory.buffer.byteLength;
    if (lackingBytes > 0) memory.grow(Math.ceil(lackingBytes / 65536));
    const layout = [
      xAt,
      tableAt,
      weightsAt,
      yAt,
      winnersAt,
      items,
      4 * perItem,
      pools.length,
      pools[0].length,
      3 * block.kernelRows,
      block.depth,
    ];
    new Int32Array(memory.buffer, tableAt, table.length).set(table);
    floats(weightsAt, weights.values.length).set(weights.values);
    floats(xAt, input.length).set(input);
    convolve(...layout);
    return {
      output: floats(yAt, outputs),
      backward(gradient) {
        floats(weightsAt + shift, (yAt - weightsAt) / 4).fill(0);
        floats(yAt + shift, outputs).set(gradient);
        convolveGradient(...layout, shift);
        const added = floats(weightsAt + shift, weights.values.length);
        for (let i = 0; i < added.length; i++) weights.gradient[i] += added[i];
        return floats(xAt + shift, input.length);
      },
    };
  };
}
