// A pair model's embeddings as signed bytes. A study keeps these very bytes, so a layout gets the score that its design does.

import { range } from 'd3-array';
import memoizeOne from 'memoize-one';
import { instantiateNow, LANES, PAGE_BYTES } from '../nn/instantiate.ts';
import type { WindowSet } from '../signal/window-set.ts';
import levelsBase64 from './assembly/levels.ts?assemblyscript';
import { centreAt } from './inputs.ts';
import type { Model } from './weights.ts';

/** A byte then reaches six standard deviations. */
export const LEVELS_PER_DEVIATION = 21;
export const TOP_LEVEL = 127;

/** Some windows, whose embeddings are made or fetched a token at a time, as `[width, windows]`. */
export interface Levels {
  windows: number;
  of(token: number): Int8Array;
}

/** No power of two, as rows that far apart would share a few lines of the processor's cache. */
const WINDOWS_AT_ONCE = 320;

/** `[tokens, width, chosen]`. */
function embedAll({ shape, weights }: Model, windows: WindowSet, chosen: readonly number[]): Int8Array {
  const { inputs, width, tokens } = shape;
  const padded = Math.ceil(inputs / LANES) * LANES;
  const columns = tokens * width;
  // These places are counted in floats.
  const kernel = 256;
  const offsets = kernel + width * padded;
  const row = offsets + columns;
  const table = row + tokens * inputs + LANES;
  const memory = new WebAssembly.Memory({ initial: Math.ceil((4 * table + columns * WINDOWS_AT_ONCE) / PAGE_BYTES) });
  const { embed } = instantiateNow<'embed'>(levelsBase64, memory);
  const floats = new Float32Array(memory.buffer);
  const bytes = new Int8Array(memory.buffer, 4 * table);
  weights['embed.kernel'].forEach((weight, at) => {
    const input = Math.floor(at / width);
    floats[kernel + (at % width) * padded + input] = weight * weights['input.scale'][input];
  });
  const centreOn = memoizeOne((centre: number) => {
    for (let column = 0; column < columns; column++) {
      const first = centre + (shape.centres ? Math.floor(column / width) * inputs : 0);
      let total = 0;
      for (let i = 0; i < inputs; i++)
        total += weights['input.mean'][first + i] * floats[kernel + (column % width) * padded + i];
      floats[offsets + column] = -total;
    }
  });

  const levels = new Int8Array(columns * chosen.length);
  for (const first of range(0, chosen.length, WINDOWS_AT_ONCE)) {
    const some = chosen.slice(first, first + WINDOWS_AT_ONCE);
    some.forEach((window, place) => {
      centreOn(centreAt(shape, windows, window, 0));
      floats.set(windows.features.subarray(window * tokens * inputs, (window + 1) * tokens * inputs), row);
      embed(
        4 * row,
        tokens,
        4 * inputs,
        4 * kernel,
        4 * padded,
        width,
        4 * offsets,
        TOP_LEVEL,
        4 * table + place,
        WINDOWS_AT_ONCE,
      );
    });
    for (let column = 0; column < columns; column++)
      levels.set(
        bytes.subarray(column * WINDOWS_AT_ONCE, column * WINDOWS_AT_ONCE + some.length),
        column * chosen.length + first,
      );
  }
  return levels;
}

/** Nothing is embedded until a token is asked for. */
export function levelsOf(model: Model, windows: WindowSet, chosen: readonly number[]): Levels {
  const all = memoizeOne(() => embedAll(model, windows, chosen));
  const perToken = model.shape.width * chosen.length;
  return { windows: chosen.length, of: (token) => all().subarray(token * perToken, (token + 1) * perToken) };
}

/** The mean of each column of `[width, windows]`. */
export function meanLevels(levels: Int8Array, width: number): number[] {
  const windows = levels.length / width;
  return range(width).map((column) => {
    let total = 0;
    for (let at = column * windows; at < (column + 1) * windows; at++) total += levels[at];
    return Math.fround(total / windows);
  });
}
