import type { ModelShape } from '../../model/weights.ts';

/** As in the WebAssembly kernel: a sum of such numerators stays far within a float. */
const LARGEST_SCORE = 60;

/** The floats of one summand: a value times its softmax numerator, and then a numerator for every four of those. */
export const summandFloats = ({ width }: ModelShape): number => width + 4 * Math.ceil(width / 16);

/**
 * With one layer only the class token attends, and its query is the same under every design. This turns a token table
 * into each row's part in the softmax's sums, relative to the class token's own. Null if one would overflow.
 */
export function summandsOf(shape: ModelShape, table: Float32Array): Float32Array | null {
  const { width, heads } = shape;
  const [headSize, floats, rows] = [width / heads, summandFloats(shape), table.length / (4 * width)];
  const summands = new Float32Array(rows * floats);
  // The first row of the table is a class token.
  for (let row = 0; row < rows; row++) {
    const [key, value] = [(4 * row + 2) * width, (4 * row + 3) * width];
    for (let head = 0; head < width; head += headSize) {
      let score = 0;
      for (let i = head; i < head + headSize; i++) score += table[width + i] * (table[key + i] - table[2 * width + i]);
      if (score > LARGEST_SCORE) return null;
      const numerator = Math.exp(score);
      for (let i = head; i < head + headSize; i++) {
        summands[row * floats + i] = numerator * table[value + i];
        summands[row * floats + width + (i >> 2)] = numerator;
      }
    }
  }
  return summands;
}
