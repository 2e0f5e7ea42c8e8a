import { gaussian, type Random } from '../../../stats/random.ts';
import { type Block, convolutionBlock, KERNELS } from './convolution.ts';
import { dropout } from './dropout.ts';
import { inSequence, type Layer, type Weights } from './layer.ts';
import { LFCC_VALUES } from './lfcc.ts';
import { bidirectionalLstm, gateWidth, UNITS } from './lstm.ts';

export const SEQUENCE_SECONDS = 8;

/** The paper's two ways with too few channels to halve three times: pool the features alone, or have fewer layers. */
export type FewChannels = 'keep-channels' | 'drop-layers';

/** As in table 1 of Shah et al. (2017), where dropping leaves 2 layers for 8 channels and 1 for 4. */
export function stackFor(channels: number, way: FewChannels): { layers: number; poolRows: number } {
  if (channels >= 16) return { layers: 3, poolRows: 2 };
  if (way === 'keep-channels') return { layers: 3, poolRows: 1 };
  return { layers: Math.max(1, Math.floor(Math.log2(channels)) - 1), poolRows: 2 };
}

export interface Network {
  weights: Weights[];
  /** From `[sequences, seconds, channels, 26]` to a probability for each second. A generator turns dropout on. */
  layer(random: Random | null): Layer;
}

/** The 2-D CNN over channels and features, the 1-D CNN over time, and the bidirectional LSTM (the paper's figure 3). */
export async function createNetwork(channels: number, way: FewChannels, random: Random): Promise<Network> {
  const weights: Weights[] = [];
  const draw = (count: number, fanIn: number): Weights => {
    const values = Float32Array.from({ length: count }, () => gaussian(random) / Math.sqrt(fanIn));
    weights.push({ values, gradient: new Float32Array(count) });
    return weights.at(-1)!;
  };
  const convolve = (block: Block): Promise<Layer> => {
    const fanIn = 3 * block.kernelRows * block.depth;
    const own = draw((1 + fanIn) * KERNELS, fanIn);
    own.values.fill(0, 0, KERNELS);
    return convolutionBlock(block, own);
  };

  const { layers, poolRows } = stackFor(channels, way);
  const blocks: Layer[] = [];
  let [rows, columns, depth] = [channels, LFCC_VALUES, 1];
  for (let layer = 0; layer < layers; layer++) {
    blocks.push(await convolve({ rows, columns, depth, kernelRows: 3, poolRows, poolColumns: 2 }));
    [rows, columns, depth] = [Math.floor(rows / poolRows), columns >> 1, KERNELS];
  }
  const overTime = { rows: 1, columns: SEQUENCE_SECONDS, depth: rows * columns * depth };
  blocks.push(await convolve({ ...overTime, kernelRows: 1, poolRows: 1, poolColumns: 1 }));

  const width = gateWidth(KERNELS);
  const directions = [0, 1].map(() => draw(4 * UNITS * width, width));
  // Forget gates start open, so that the first gradients reach across the sequence.
  for (const { values } of directions)
    for (let gate = UNITS; gate < 2 * UNITS; gate++) values[(gate + 1) * width - 1] = 1;
  const recurrent = bidirectionalLstm(SEQUENCE_SECONDS, KERNELS, directions, draw(2 * UNITS + 1, 2 * UNITS));
  return { weights, layer: (draws) => inSequence([...blocks.flatMap((block) => [block, dropout(draws)]), recurrent]) };
}
