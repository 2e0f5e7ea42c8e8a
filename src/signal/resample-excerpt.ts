// The filter of resample.ts in WebAssembly SIMD, on a grid that starts with the recording, so that two excerpts agree.

import { sum } from 'd3-array';
import memoizeOne from 'memoize-one';
import { instantiateNow, LANES, PAGE_BYTES } from '../nn/instantiate.ts';
import resampleBase64 from './assembly/resample.ts?assemblyscript';
import { kernelAt, ZERO_CROSSINGS } from './resample.ts';

/** Part of a signal. `first` is the index of its first sample since the recording began. */
export interface Excerpt {
  samplesUv: Float32Array;
  rateHz: number;
  first: number;
}

/** How far to either side of its own time a resampled value looks. */
export const resamplerReachSeconds = (fromHz: number, toHz: number): number =>
  fromHz === toHz ? 0 : (ZERO_CROSSINGS + 2) / Math.min(fromHz, toHz);

/** A new sample's time is rounded to about this share of the slower rate's period. */
const PHASES = 1024;

interface Taps {
  reach: number;
  phaseBits: number;
  /** `[phases, 2 * reach]`. */
  weights: Float32Array;
}

const tapsByBandwidth = new Map<number, Taps>();

function tapsFor(bandwidth: number): Taps {
  const reach = LANES * Math.ceil(ZERO_CROSSINGS / bandwidth / LANES);
  const phaseBits = Math.max(0, Math.ceil(Math.log2(PHASES * bandwidth)));
  const phases = 2 ** phaseBits;
  const weights = new Float32Array(phases * 2 * reach);
  for (let phase = 0; phase < phases; phase++) {
    const own = new Float32Array(2 * reach).map((_, tap) => kernelAt((tap + 1 - reach - phase / phases) * bandwidth));
    const total = sum(own);
    weights.set(
      own.map((weight) => weight / total),
      phase * 2 * reach,
    );
  }
  return { reach, phaseBits, weights };
}

const kernel = memoizeOne(() => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  return { memory, filter: instantiateNow<'filter'>(resampleBase64, memory).filter };
});

/** The end samples are held beyond the ends. Returns the excerpt itself if the rates are equal. */
export function resampleExcerpt(excerpt: Excerpt, toHz: number): Excerpt {
  const { samplesUv, rateHz: fromHz, first: from } = excerpt;
  if (fromHz === toHz) return excerpt;
  const bandwidth = Math.min(1, toHz / fromHz);
  if (!tapsByBandwidth.has(bandwidth)) tapsByBandwidth.set(bandwidth, tapsFor(bandwidth));
  const { reach, phaseBits, weights } = tapsByBandwidth.get(bandwidth)!;
  const first = Math.ceil((from * toHz) / fromHz);
  const count = Math.ceil(((from + samplesUv.length) * toHz) / fromHz) - first;

  // These places are counted in floats.
  const table = 256;
  const padded = table + weights.length;
  const result = padded + samplesUv.length + 2 * reach;
  const { memory, filter } = kernel();
  const lackingBytes = 4 * (result + count) - memory.buffer.byteLength;
  if (lackingBytes > 0) memory.grow(Math.ceil(lackingBytes / PAGE_BYTES));
  const floats = new Float32Array(memory.buffer);
  floats.set(weights, table);
  floats.fill(samplesUv[0], padded, padded + reach - 1);
  floats.set(samplesUv, padded + reach - 1);
  floats.fill(samplesUv.at(-1)!, padded + reach - 1 + samplesUv.length, result);
  const phases = 2 ** phaseBits;
  filter(
    4 * padded,
    4 * table,
    8 * reach,
    phaseBits,
    first,
    (phases * fromHz) / toHz,
    from * phases,
    count,
    4 * result,
  );
  return { samplesUv: floats.slice(result, result + count), rateHz: toHz, first };
}
