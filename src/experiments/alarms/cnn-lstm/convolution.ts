import { cross, range } from 'd3-array';
import { instantiate } from '../../../nn/instantiate.ts';
import { HALF_BYTES, Tape } from '../../../nn/tape.ts';
import convolutionBase64 from './assembly/convolution.ts?assemblyscript';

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
 * that backend. The weights are 16 biases, and then `[kernelRows, 3, depth, 16]`.
 */
export async function convolutionBlock(
  tape: Tape,
  block: Block,
): Promise<(x: Float32Array, weights: Float32Array) => Float32Array> {
  const { convolve, convolveGradient } = await instantiate<'convolve' | 'convolveGradient'>(
    convolutionBase64,
    tape.memory,
  );
  const pools = gatherTable(block);
  // The tape holds floats, and copies these integers' bits as they are.
  const table = new Float32Array(Int32Array.from(pools.flat(2)).buffer);
  const perItem = block.rows * block.columns * block.depth;

  return (x, weights) => {
    const items = x.length / perItem;
    const [y, winners] = [0, 1].map(() => tape.allocate(items * pools.length * KERNELS));
    const addresses = [x, tape.copy(table), weights, y, winners].map(({ byteOffset }) => byteOffset);
    const sizes = [items, 4 * perItem, pools.length, pools[0].length, 3 * block.kernelRows, block.depth];
    convolve(...addresses, ...sizes);
    tape.record(() => convolveGradient(...addresses, ...sizes, HALF_BYTES));
    return y;
  };
}
