import { pairs, range, sum } from 'd3-array';
import { adam } from '../../../nn/adam.ts';
import { LANES } from '../../../nn/instantiate.ts';
import { type JoinedWeights, joinWeights, type Matrix, placeOf, sigmoid, Tape } from '../../../nn/tape.ts';
import { type Random, shuffled } from '../../../stats/random.ts';
import type { Table } from '../../../trees/bins.ts';

/** The weights of the two reconstruction errors in the score (Ferrari et al. 2021, eq. 4 and section IV-B). */
const [ALPHA, BETA] = [0.5, 0.5];
/** The paper gives no training settings. docs/one-class.md says how these were chosen. */
const [RATE, EPOCH_BATCHES, MOST_EPOCHS, PATIENCE] = [3e-3, 12, 15, 3];
/** Rows that are scored at a time, which bounds the tape. */
const SCORED_ROWS = 256;

/** The encoder lies between the decoders, so that what each phase trains is one run of weights. */
const [DECODER_1, ENCODER, DECODER_2] = [0, 1, 2];
/** Each of the three has so many layers, and a layer has two parts of the weights: a kernel and a bias. */
const LAYERS = 3;

/** One encoder and two decoders (Audibert et al. 2020). Windows are rows of numbers scaled to about 0 to 1. */
export interface Usad extends JoinedWeights {
  /** A phase's loss in an epoch counted from 1, and its gradient for all weights, which is valid until the next call. */
  lossOf(
    phase: 1 | 2,
    windows: Table,
    rows: readonly number[],
    epoch: number,
  ): { loss: number; gradient: Float32Array };
  /** How unlike the training windows each row is. */
  score(windows: Table): Float32Array;
}

/** In place, as the gradient of the dense layer before it does not need that layer's result. */
function squash(tape: Tape, x: Matrix): Matrix {
  const values = tape.valuesOf(x);
  for (let i = 0; i < values.length; i++) values[i] = sigmoid(values[i]);
  tape.record(() => {
    const gradient = tape.gradientOf(values);
    // A saturated output would otherwise fill the gradients with subnormal numbers, which are very slow.
    for (let i = 0; i < values.length; i++)
      gradient[i] *= values[i] > 1e-12 ? Math.fround(values[i] * (1 - values[i])) : 0;
  });
  return x;
}

export async function createUsad(inputs: number, latent: number, random: Random): Promise<Usad> {
  const tape = await Tape.open();
  const widths = [inputs, inputs / 2, inputs / 4, latent];
  if (widths.some((width) => width % LANES !== 0)) throw new Error('The training kernel needs layers in fours.');
  const layers = [widths.toReversed(), widths, widths.toReversed()].flatMap((own) => pairs(own));
  const draw = (count: number, fanIn: number): number[] =>
    range(count).map(() => (2 * random() - 1) / Math.sqrt(fanIn));
  const weights = joinWeights(layers.flatMap(([from, to]) => [draw(from * to, from), draw(to, from)]));

  /** W, AE1(W) and AE2(AE1(W)), and the means to get AE2(W). */
  function forward(
    { values }: Table,
    rows: readonly number[],
  ): Record<'w' | 'first' | 'both', Matrix> & { second(): Matrix } {
    const parts = tape.start(weights);
    const w = tape.zeros(Math.ceil(rows.length / LANES), inputs);
    const lanes = tape.valuesOf(w);
    rows.forEach((row, place) => {
      for (let i = 0, to = placeOf(w, place); i < inputs; i++, to += LANES) lanes[to] = values[row * inputs + i];
    });
    const through = (stack: number, from: Matrix): Matrix =>
      range(LAYERS).reduce((x, depth) => {
        const at = 2 * (stack * LAYERS + depth);
        const y = tape.dense(x, parts[at], parts[at + 1], x === w);
        return stack !== ENCODER && depth === LAYERS - 1 ? squash(tape, y) : tape.activate(y, false);
      }, from);
    const z = through(ENCODER, w);
    const first = through(DECODER_1, z);
    return { w, first, both: through(DECODER_2, through(ENCODER, first)), second: () => through(DECODER_2, z) };
  }

  /** The squared distance of each of the first rows. With `factor`, that times its gradient becomes `y`'s. */
  function squaredErrors(w: Matrix, y: Matrix, rows: number, factor?: number): number[] {
    const [wanted, got] = [tape.valuesOf(w), tape.valuesOf(y)];
    const gradient = tape.gradientOf(got);
    return range(rows).map((row) => {
      let squares = 0;
      for (let i = 0, at = placeOf(w, row); i < inputs; i++, at += LANES) {
        const error = got[at] - wanted[at];
        squares += error * error;
        if (factor) gradient[at] = 2 * factor * error;
      }
      return squares;
    });
  }

  return {
    ...weights,
    lossOf(phase, windows, rows, epoch) {
      const { w, first, both, second } = forward(windows, rows);
      // The losses of Audibert et al. (2020): plain reconstruction gives way to the contest as the epochs pass.
      const terms: [Matrix, number][] = [
        [phase === 1 ? first : second(), 1 / epoch],
        [both, (phase === 1 ? 1 : -1) * (1 - 1 / epoch)],
      ];
      let loss = 0;
      const gradient = tape.backward(() => {
        for (const [y, weight] of terms) {
          const factor = weight / (rows.length * inputs);
          loss += factor * sum(squaredErrors(w, y, rows.length, factor));
        }
      });
      return { loss, gradient };
    },
    score(windows) {
      const scores = new Float32Array(windows.rows);
      for (let start = 0; start < windows.rows; start += SCORED_ROWS) {
        const rows = range(start, Math.min(windows.rows, start + SCORED_ROWS));
        const { w, first, both } = forward(windows, rows);
        const [once, twice] = [first, both].map((y) => squaredErrors(w, y, rows.length).map(Math.sqrt));
        rows.forEach((row, i) => (scores[row] = ALPHA * once[i] + BETA * twice[i]));
      }
      return scores;
    },
  };
}

/**
 * On each batch, one optimiser steps the encoder and the first decoder down L1, and then another the encoder and the
 * second decoder down L2. L2 has no floor but the sigmoid's, so in the end the second decoder answers a corner of the
 * cube whatever it is shown. The epoch that is kept is therefore the one that scores the training windows lowest.
 */
export function trainUsad({ weights, sizes, lossOf, score }: Usad, windows: Table, random: Random): void {
  const decoderSize = sum(sizes.slice(0, 2 * LAYERS));
  const phases = ([1, 2] as const).map((phase) => {
    const [start, end] = phase === 1 ? [0, -decoderSize] : [decoderSize, weights.length];
    return { phase, start, end, step: adam(weights.subarray(start, end)) };
  });
  const batchRows = LANES * Math.max(1, Math.round(windows.rows / (LANES * EPOCH_BATCHES)));
  let best = { epoch: 0, error: Infinity, weights };
  for (let epoch = 1; epoch <= Math.min(MOST_EPOCHS, best.epoch + PATIENCE); epoch++) {
    const order = shuffled(random, range(windows.rows));
    while (order.length > 0) {
      const rows = order.splice(0, batchRows);
      for (const { phase, start, end, step } of phases)
        step(lossOf(phase, windows, rows, epoch).gradient.subarray(start, end), RATE);
    }
    const error = sum(score(windows));
    if (error < best.error) best = { epoch, error, weights: weights.slice() };
  }
  weights.set(best.weights);
}
