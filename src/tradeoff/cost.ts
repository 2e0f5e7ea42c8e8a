import type { Montage } from '../scalp/montages.ts';
import { risingOrder } from '../stats/order.ts';
import { type ComfortMeasure, comfortOf } from './comfort.ts';

/** The weights of missed detection (1 - AUC), of power in mW, and of discomfort from 0 to 1. */
export type Weights = readonly [detection: number, power: number, comfort: number];

/** Those of Amirshahi et al. (2024, section 6.3). */
export const DEFAULT_WEIGHTS: Weights = [10, 0.1, 1];

/** The three terms of the design cost (Amirshahi et al. 2024, equation 2). */
export function costParts(
  weights: Weights,
  auc: number,
  powerMw: number,
  discomfort: number,
): [number, number, number] {
  return [weights[0] * (1 - auc), weights[1] * powerMw, weights[2] * discomfort];
}

/** What is traded, a row a design. */
export interface Objectives {
  auc: Float32Array;
  powerMw: Float64Array;
  comfort: Float64Array;
  /** Divides `comfort` in the cost. It is the whole montage's, so it does not change with the sizes that were scored. */
  comfortScale: number;
}

export function comfortScale(montage: Montage, measure: ComfortMeasure): number {
  return comfortOf(montage.electrodes, measure, montage) || 1;
}

/** Returns the sum of `costParts` for a row. It allocates nothing, because it runs for every design while a slider is dragged. */
export function costMeter(
  { auc, powerMw, comfort, comfortScale }: Objectives,
  [detection, power, ease]: Weights,
): (row: number) => number {
  return (row) => detection * (1 - auc[row]) + power * powerMw[row] + ease * (comfort[row] / comfortScale);
}

export function costColumn(objectives: Objectives, weights: Weights): Float64Array {
  const costOf = costMeter(objectives, weights);
  return new Float64Array(objectives.auc.length).map((_, row) => costOf(row));
}

/** Those of the rows that no other of them matches on AUC, power and comfort while beating it on one. Best AUC first. */
export function paretoFront({ auc, powerMw, comfort }: Objectives, rows: ArrayLike<number>): number[] {
  const order = risingOrder(new Float32Array(rows.length).map((_, i) => auc[rows[i]]));
  const beats = (a: number, b: number): boolean =>
    powerMw[a] <= powerMw[b] &&
    comfort[a] <= comfort[b] &&
    (auc[a] > auc[b] || powerMw[a] < powerMw[b] || comfort[a] < comfort[b]);
  const front: number[] = [];
  // Going down in AUC, a design can lose only to one already on the front, or to one that ties with it.
  for (let i = order.length - 1; i >= 0; i--) {
    const row = rows[order[i]];
    if (front.findLast((other) => beats(other, row)) !== undefined) continue;
    for (let j = front.length - 1; j >= 0 && auc[front[j]] === auc[row]; j--)
      if (beats(row, front[j])) front.splice(j, 1);
    front.push(row);
  }
  return front;
}
