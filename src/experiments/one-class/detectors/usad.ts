import { range, sum } from 'd3-array';
import { adam } from '../../../nn/adam.ts';
import { LANES } from '../../../nn/instantiate.ts';
import { type Matrix, Tape } from '../../../nn/tape.ts';
import { type Random, shuffled } from '../../../stats/random.ts';
import type { Table } from '../../../trees/bins.ts';

/** The weights of the two reconstruction errors in the score (Ferrari et al. 2021, eq. 4 and section IV-B). */
const [ALPHA, BETA] = [0.5, 0.5];
/** The paper gives no training settings. docs/one-class.md says how these were chosen. */
const [RATE, EPOCH_BATCHES, MOST_EPOCHS, PATIENCE] = [3e-3, 12, 15, 3];
/** Rows that are scored at a time, which bounds the tape. */
const SCORED_ROWS = 256;

/** The encoder lies between the decoders, so that what each phase trains is one run of weights. */
const PARTS = ['decoder1', 'encoder', 'decoder2'] as const;
type Part = (typeof PARTS)[number];

/** Where a kernel, `[inputs, outputs]`, starts among the weights. Its bias follows it. */
export interface Layer {
  at: number;
  inputs: number;
  outputs: number;
}

/** One encoder and two decoders (Audibert et al. 2020). Windows are rows of numbers scaled to about 0 to 1. */
export interface Usad {
  weights: Float32Array;
  layers: Record<Part, Layer[]>;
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

const sizeOf = ({ inputs, outputs }: Layer): number => (inputs + 1) * outputs;

function layOut(inputs: number, latent: number): Usad['layers'] {
  const widths = [inputs, inputs / 2, inputs / 4, latent];
  if (widths.some((width) => width % LANES !== 0)) throw new Error('The training kernel needs layers in fours.');
  let at = 0;
  const chain = (sizes: number[]): Layer[] =>
    sizes.slice(1).map((outputs, i) => {
      const layer = { at, inputs: sizes[i], outputs };
      at += sizeOf(layer);
      return layer;
    });
  return { decoder1: chain(widths.toReversed()), encoder: chain(widths), decoder2: chain(widths.toReversed()) };
}

let sharedTape: Promise<Tape> | null = null;

export async function createUsad(inputs: number, latent: number, random: Random): Promise<Usad> {
  const tape = await (sharedTape ??= Tape.create());
  const layers = layOut(inputs, latent);
  const all = PARTS.flatMap((part) => layers[part]);
  const weights = new Float32Array(sum(all, sizeOf));
  for (const layer of all)
    for (let i = 0; i < sizeOf(layer); i++) weights[layer.at + i] = (2 * random() - 1) / Math.sqrt(layer.inputs);

  // A window's width is a multiple of eight, so these matrices have no padding: `[rows / 4, inputs, 4]`.
  const countOf = ({ rows }: Matrix): number => rows * inputs * LANES;
  const valuesOf = (x: Matrix): Float32Array => tape.floats(x.address, countOf(x));
  const placeOf = (row: number): number => (row >> 2) * inputs * LANES + (row & 3);

  /** The tape has no sigmoid. A masked sum with its slopes has its gradient, and the values are then put right. */
  function sigmoid(x: Matrix): Matrix {
    const values = valuesOf(x);
    const slopes = new Float32Array(values.length);
    for (let i = 0; i < values.length; i++) {
      values[i] = 1 / (1 + Math.exp(-values[i]));
      // A saturated output would otherwise fill the gradients with subnormal numbers, which are very slow.
      if (values[i] > 1e-12) slopes[i] = values[i] * (1 - values[i]);
    }
    const y = tape.add(tape.zeros(x.rows, inputs), x, slopes);
    valuesOf(y).set(values);
    return y;
  }

  /** W, AE1(W) and AE2(AE1(W)), and the means to get AE2(W). */
  function forward(
    { values }: Table,
    rows: readonly number[],
  ): { base: number; w: Matrix; first: Matrix; both: Matrix; second(): Matrix } {
    tape.reset();
    const base = tape.allocate(weights.length);
    tape.floats(base, weights.length).set(weights);
    const w = tape.zeros(Math.ceil(rows.length / LANES), inputs);
    const lanes = valuesOf(w);
    rows.forEach((row, place) => {
      for (let i = 0, to = placeOf(place); i < inputs; i++, to += LANES) lanes[to] = values[row * inputs + i];
    });
    const through = (part: Part, from: Matrix): Matrix =>
      layers[part].reduce((x, { at, inputs, outputs }, depth) => {
        const y = tape.dense(x, base + 4 * at, base + 4 * (at + inputs * outputs), outputs, x === w);
        return part !== 'encoder' && depth === 2 ? sigmoid(y) : tape.activate(y, false);
      }, from);
    const z = through('encoder', w);
    const first = through('decoder1', z);
    const both = through('decoder2', through('encoder', first));
    return { base, w, first, both, second: () => through('decoder2', z) };
  }

  /** One row's squared distance. With `pull`, its gradient times `factor` is written there. */
  function squaredError(w: Float32Array, y: Float32Array, row: number, pull?: Float32Array, factor = 0): number {
    let squares = 0;
    for (let i = 0, at = placeOf(row); i < inputs; i++, at += LANES) {
      const error = y[at] - w[at];
      squares += error * error;
      if (pull) pull[at] = 2 * factor * error;
    }
    return squares;
  }

  return {
    weights,
    layers,
    lossOf(phase, windows, rows, epoch) {
      const { base, w, first, both, second } = forward(windows, rows);
      // The losses of Audibert et al. (2020): plain reconstruction gives way to the contest as the epochs pass.
      const terms: [Matrix, number][] = [
        [phase === 1 ? first : second(), 1 / epoch],
        [both, (phase === 1 ? 1 : -1) * (1 - 1 / epoch)],
      ];
      let loss = 0;
      tape.backward(() => {
        for (const [y, weight] of terms) {
          const [wanted, got, pull] = [valuesOf(w), valuesOf(y), tape.gradientOf(y.address, countOf(y))];
          const factor = weight / (rows.length * inputs);
          for (let row = 0; row < rows.length; row++) loss += factor * squaredError(wanted, got, row, pull, factor);
        }
      });
      return { loss, gradient: tape.gradientOf(base, weights.length) };
    },
    score(windows) {
      const scores = new Float32Array(windows.rows);
      for (let start = 0; start < windows.rows; start += SCORED_ROWS) {
        const rows = range(start, Math.min(windows.rows, start + SCORED_ROWS));
        const pass = forward(windows, rows);
        const [w, first, both] = [pass.w, pass.first, pass.both].map(valuesOf);
        rows.forEach((row, i) => {
          scores[row] = ALPHA * Math.sqrt(squaredError(w, first, i)) + BETA * Math.sqrt(squaredError(w, both, i));
        });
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
export function trainUsad({ weights, layers, lossOf, score }: Usad, windows: Table, random: Random): void {
  const phases = (
    [
      [1, 0, layers.decoder2[0].at],
      [2, layers.encoder[0].at, weights.length],
    ] as const
  ).map(([phase, start, end]) => ({ phase, start, end, step: adam(weights.subarray(start, end)) }));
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
