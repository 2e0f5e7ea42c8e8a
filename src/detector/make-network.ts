// A study's model, cut down to one layout, with that layout's prototypes folded into a linear head.

import { mean, range, sum } from 'd3-array';
import { GAP_FLOOR, isPairModel } from '../model/weights.ts';
import { forTokens, type TrainedModel } from '../study/study.ts';
import { prototypesFrom } from '../sweep/pairs/folds.ts';
import { pairKernel } from '../sweep/pairs/kernel.ts';
import type { Network } from './detector.ts';
import { combine } from './network.ts';

/** The shortest decimals that are still the same float. */
const plain = (values: ArrayLike<number>): number[] => Array.from(values, (value) => Number(value.toPrecision(8)));

/** `(|z - p0|² - |z - p1|²) / (|p0 - p1|² + floor)` is linear in z. */
function prototypeHead(encoder: Omit<Network, 'head'>, { supportCounts, supportEmbeddings }: TrainedModel): number[] {
  const { tokens, width, outputs } = encoder.shape;
  const rowAt = (row: number): number[] => [...supportEmbeddings.subarray(row * width, (row + 1) * width)];
  const [negative, positive] = supportCounts.map((count, label) => {
    const embeddings = range(label * supportCounts[0], label * supportCounts[0] + count).map((window) =>
      combine(encoder, range(window * tokens, (window + 1) * tokens).map(rowAt)),
    );
    return range(outputs).map((i) => mean(embeddings, (own) => own[i])!);
  });
  const gap = sum(positive, (value, i) => (value - negative[i]) ** 2) + GAP_FLOOR;
  const bias = sum(negative, (value, i) => value ** 2 - positive[i] ** 2);
  return [...positive.map((value, i) => (2 * (value - negative[i])) / gap), bias / gap];
}

function pairHead({ model, kept, supportEmbeddings }: TrainedModel): number[] {
  const { tokens, width } = model.shape;
  const pass = {
    queries: { windows: 0, of: () => new Int8Array() },
    prototypesOf: prototypesFrom(supportEmbeddings, width),
  };
  let head: number[] = [];
  pairKernel([{ tokens, width, spread: kept!, passes: [pass] }]).solve(range(tokens), (own) => (head = [...own]));
  return head;
}

/** `tokens` are the model's own. A model that is centred by cohort keeps the centres of `cohort`, as fixed numbers. */
export function networkOf(whole: TrainedModel, tokens: readonly number[], cohort: number): Network {
  const trained = forTokens(whole, tokens);
  const { shape, weights } = trained.model;
  const perCohort = tokens.length * shape.inputs;
  const means = shape.centres
    ? weights['input.mean'].subarray(cohort * perCohort, (cohort + 1) * perCohort)
    : tokens.flatMap(() => [...weights['input.mean']]);
  const encoder = {
    shape: { ...shape, centres: 1 as const },
    weights: Object.fromEntries(
      Object.entries({ ...weights, 'input.mean': means }).map(([name, values]) => [name, plain(values)]),
    ),
  };
  return { ...encoder, head: plain(isPairModel(shape) ? pairHead(trained) : prototypeHead(encoder, trained)) };
}
