import { mean, range, sum } from 'd3-array';
import { scaledInputs } from '../../model/inputs.ts';
import { TOP_LEVEL } from '../../model/levels.ts';
import { ridgeShare, ridgeSolver } from '../../model/pair-model.ts';
import { GAP_FLOOR } from '../../model/weights.ts';
import type { WindowSet } from '../../signal/window-set.ts';
import type { Pass } from '../job.ts';

/** The pair kernel's reference version: one pass's logits under one design, in double precision. */
export function plainPairLogits(
  { model, support, spread, queries }: Pass,
  windows: WindowSet,
  tokens: readonly number[],
): number[] {
  if (!Array.isArray(support) || !Array.isArray(spread))
    throw new Error('The reference version needs the windows themselves.');
  const { inputs, width } = model.shape;
  const columns = range(tokens.length * width);
  const embed = (window: number): number[] => {
    const scaled = scaledInputs(model, windows, [window], tokens);
    return columns.map((column) => {
      const first = Math.floor(column / width) * inputs;
      const value = sum(
        range(inputs),
        (i) => scaled[first + i] * model.weights['embed.kernel'][i * width + (column % width)],
      );
      return Math.max(-TOP_LEVEL, Math.min(TOP_LEVEL, Math.round(value)));
    });
  };
  const meanOf = (rows: number[][]): number[] => columns.map((i) => mean(rows, (row) => row[i])!);

  const training = spread.map(embed);
  const centre = meanOf(training);
  const covariance = columns.map((i) =>
    columns.map((j) => Math.round(2 * mean(training, (row) => (row[i] - centre[i]) * (row[j] - centre[j]))!) / 2),
  );
  const solve = ridgeSolver(covariance, ridgeShare(columns.length, spread.length));
  const squaredDistance = (a: number[], b: number[]): number => {
    const gap = columns.map((i) => a[i] - b[i]);
    return sum(solve(gap), (weight, i) => weight * gap[i]);
  };
  const [negative, positive] = support.map((own) => meanOf(own.map(embed)));
  const gap = squaredDistance(negative, positive) + GAP_FLOOR;
  return queries.map(embed).map((row) => (squaredDistance(row, negative) - squaredDistance(row, positive)) / gap);
}
