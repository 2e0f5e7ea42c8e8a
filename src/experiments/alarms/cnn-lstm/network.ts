import { joinWeights, type Network, Tape } from '../../../nn/tape.ts';
import { gaussian, type Random } from '../../../stats/random.ts';
import { type Block, convolutionBlock, KERNELS } from './convolution.ts';
import { LFCC_VALUES } from './lfcc.ts';
import { bidirectionalLstm, gateWidth, UNITS } from './lstm.ts';

export const SEQUENCE_SECONDS = 8;
const DROPOUT = 0.1;

/** The paper's two ways with too few channels to halve three times: pool the features alone, or have fewer layers. */
export type FewChannels = 'keep-channels' | 'drop-layers';

/** As in table 1 of Shah et al. (2017), where dropping leaves 2 layers for 8 channels and 1 for 4. */
export function stackFor(channels: number, way: FewChannels): { layers: number; poolRows: number } {
  if (channels >= 16) return { layers: 3, poolRows: 2 };
  if (way === 'keep-channels') return { layers: 3, poolRows: 1 };
  return { layers: Math.max(1, Math.floor(Math.log2(channels)) - 1), poolRows: 2 };
}

/** Silences some units in place while training. Without a generator it scales all of them down to match. */
function dropout(tape: Tape, x: Float32Array, random?: Random): Float32Array {
  const dropped: number[] = [];
  if (random) {
    // The gaps between dropped units are geometric, which takes a tenth of the draws.
    const gap = (): number => Math.floor(Math.log(1 - random()) / Math.log(1 - DROPOUT));
    for (let i = gap(); i < x.length; i += 1 + gap()) dropped.push(i);
  }
  const apply = (values: Float32Array): Float32Array => {
    for (const i of dropped) values[i] = 0;
    if (!random) for (let i = 0; i < values.length; i++) values[i] *= 1 - DROPOUT;
    return values;
  };
  tape.record(() => apply(tape.gradientOf(x)));
  return apply(x);
}

/**
 * The 2-D CNN over channels and features, the 1-D CNN over time, and the bidirectional LSTM (the paper's figure 3): from
 * `[sequences, seconds, channels, 26]` to a probability for each second.
 */
export async function createNetwork(channels: number, way: FewChannels, random: Random): Promise<Network> {
  const { layers, poolRows } = stackFor(channels, way);
  const blocks: Block[] = [];
  let [rows, columns, depth] = [channels, LFCC_VALUES, 1];
  for (let layer = 0; layer < layers; layer++) {
    blocks.push({ rows, columns, depth, kernelRows: 3, poolRows, poolColumns: 2 });
    [rows, columns, depth] = [Math.floor(rows / poolRows), columns >> 1, KERNELS];
  }
  depth *= rows * columns;
  blocks.push({ rows: 1, columns: SEQUENCE_SECONDS, depth, kernelRows: 1, poolRows: 1, poolColumns: 1 });

  const draw = (count: number, fanIn: number): number[] =>
    Array.from({ length: count }, () => gaussian(random) / Math.sqrt(fanIn));
  const fanIns = blocks.map((block) => 3 * block.kernelRows * block.depth);
  const kernels = fanIns.map((fanIn) => draw((1 + fanIn) * KERNELS, fanIn).fill(0, 0, KERNELS));
  const width = gateWidth(KERNELS);
  const directions = [0, 1].map(() => draw(4 * UNITS * width, width));
  // Forget gates start open, so that the first gradients reach across the sequence.
  for (const own of directions) for (let gate = UNITS; gate < 2 * UNITS; gate++) own[(gate + 1) * width - 1] = 1;
  const weights = joinWeights([...kernels, ...directions, draw(2 * UNITS + 1, 2 * UNITS)]);

  const tape = await Tape.open();
  const convolutions = await Promise.all(blocks.map((block) => convolutionBlock(tape, block)));
  return {
    ...weights,
    forward(input, draws) {
      const parts = tape.start(weights);
      const maps = convolutions.reduce((x, layer, i) => dropout(tape, layer(x, parts[i]), draws), tape.copy(input));
      return tape.finish(bidirectionalLstm(tape, maps, [SEQUENCE_SECONDS, KERNELS], parts.slice(blocks.length)));
    },
  };
}
