// What the exported C needs, counted from its sizes. The tests hold these counts against a build for a Cortex-M4.

import { sum } from 'd3-array';
import { cModelOf } from './c/model.ts';
import type { Detector } from './detector.ts';

export interface Footprint {
  /** `sizeof(detector_state)`. */
  stateBytes: number;
  /** The weights and the other constant tables. */
  tableBytes: number;
  /** The state with an allowance for the stack, and the tables with one for the code. */
  ramBytes: number;
  flashBytes: number;
  /** Additions, multiplications, divisions, roots and logarithms for each second of signal, each counted as one. */
  operationsPerSecond: number;
}

/** These lie above what arm-none-eabi-gcc -O2 gives, with the parts of its C library that the detector calls. */
const CODE_BYTES = 8000;
const STACK_BYTES = 500;

const COUNTERS = 9;
const WORD_BYTES = 4;

/** A butterfly takes four multiplications and six additions. */
const transformOperations = (size: number): number => size && 5 * size * Math.log2(size);

export function footprintOf(detector: Detector): Footprint {
  const { sizes, ownSizes, indices, tables, weights } = cModelOf(detector);
  const {
    DETECTOR_RATE_HZ: rateHz,
    DETECTOR_CHANNELS: channels,
    DETECTOR_STEP_SECONDS: stepSeconds,
    DETECTOR_TOKENS: tokens,
    DETECTOR_INPUTS: inputs,
    DETECTOR_FRAMES: frames,
    DETECTOR_BINS: bins,
    DETECTOR_BROAD_BANDS: broadBands,
    DETECTOR_RHYTHMS: rhythms,
    DETECTOR_SUMS: sums,
    DETECTOR_WIDTH: width,
    DETECTOR_HEADS: heads,
  } = sizes;

  const stateWords = sum([
    COUNTERS,
    channels * (rateHz + 2 * bins),
    2 * sizes.DETECTOR_TURNS + bins + sums,
    tokens * (sizes.DETECTOR_OPEN_WINDOWS * sums + broadBands * frames + inputs),
    width && inputs + sizes.DETECTOR_MOST_UNITS + 2 * width + (tokens + 1) * (heads + width),
    sizes.DETECTOR_SMOOTHING_STEPS,
  ]);
  const tableBytes = WORD_BYTES * sum(Object.values({ ...indices, ...tables, ...weights }), ({ length }) => length);

  const steps = 16 * ownSizes.STEP_BINS + transformOperations(ownSizes.STEP_SIZE) + 16 * ownSizes.STEP_SIZE;
  const frame = sum([
    channels * (4 * rateHz + transformOperations(sizes.DETECTOR_FFT_SIZE)),
    4 * bins * tables.term_weights.length,
    tokens * (3 * bins + 2 * tables.band_shares.length + sizes.DETECTOR_BANDS + broadBands + 2 * rhythms + steps),
  ]);
  const features = tokens * (sums * (frames + 1) + 7 * broadBands * frames + 3 * rhythms);
  const products = (...layers: string[]): number => 2 * sum(layers, (name) => weights[`${name}_kernel`]?.length);
  const network = width
    ? tokens * (2 * inputs + products('direct', 'token', 'embed')) +
      (tokens + 1) * (products('attention', 'value') + 8 * width + 3 * heads) +
      (products('merge', 'expand', 'contract', 'score') + 14 * width)
    : 3 * tokens * inputs;

  return {
    stateBytes: WORD_BYTES * stateWords,
    tableBytes,
    ramBytes: WORD_BYTES * stateWords + STACK_BYTES,
    flashBytes: tableBytes + CODE_BYTES,
    operationsPerSecond: Math.round(2 * frame + (features + network) / stepSeconds),
  };
}
