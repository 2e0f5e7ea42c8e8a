import type { Table } from '../../../trees/bins.ts';
import { FEATURES, FRAMES } from './features.ts';

/** Amplitudes and powers span decades. On a linear scale, all that is quieter than the training class would look alike. */
const LOGGED = FEATURES.map((name) => ['deviation', 'rms', 'maxPsd', 'meanPsd'].includes(name));
/** Keeps the logarithm of a flat signal finite. It lies below any amplifier's noise. */
const FLOOR = 1e-4;

/**
 * Returns a function that maps each channel's features so that the training rows span 0 to 1, the range of the
 * decoders. Other rows may fall outside it. Columns are `[channels, frames, features]`, and the frames share a scale.
 */
export function scalerOf(training: Table): (table: Table) => Table {
  const { columns } = training;
  const count = FEATURES.length;
  const kindOf = (i: number): number => Math.floor((i % columns) / (FRAMES * count)) * count + (i % count);
  const levelOf = (value: number, i: number): number => (LOGGED[i % count] ? Math.log(value + FLOOR) : value);
  const [lows, highs] = [Infinity, -Infinity].map((start) => new Float64Array(columns / FRAMES).fill(start));
  training.values.forEach((value, i) => {
    const [kind, level] = [kindOf(i), levelOf(value, i)];
    lows[kind] = Math.min(lows[kind], level);
    highs[kind] = Math.max(highs[kind], level);
  });
  return (table) => ({
    ...table,
    values: table.values.map((value, i) => {
      const kind = kindOf(i);
      return (levelOf(value, i) - lows[kind]) / (highs[kind] - lows[kind] || 1);
    }),
  });
}
