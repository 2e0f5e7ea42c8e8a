// The rival of a pair model: the same model, trained on one design's pairs alone, with its discriminant as the head.

import { range } from 'd3-array';
import { type ByClass, episodes, groupWindows } from '../../model/episodes.ts';
import { scaledInputs, startingModel } from '../../model/inputs.ts';
import { levelsOf } from '../../model/levels.ts';
import { trainEmbedding } from '../../model/pair-model.ts';
import type { EpisodeInputs } from '../../model/training.ts';
import { channelsOf } from '../../scalp/designs.ts';
import type { Montage } from '../../scalp/montages.ts';
import type { WindowSet } from '../../signal/window-set.ts';
import { seededRandom, shuffled } from '../../stats/random.ts';
import { pairFoldsOf } from '../../sweep/pairs/folds.ts';
import { pairKernel } from '../../sweep/pairs/kernel.ts';
import { TSD_STEPS, type TsdJob, type TsdModel } from './one-design.ts';

/** A search trains thousands of models, so an episode has at most four electrodes' worth of pairs. The head has all. */
const EPISODE = { pairs: 6, shots: 200 };

function withOnlyTokens(windows: WindowSet, tokens: readonly number[]): WindowSet {
  const { inputs, labels } = windows;
  const features = new Float32Array(labels.length * tokens.length * inputs);
  let to = 0;
  for (let window = 0; window < labels.length; window++) {
    for (const token of tokens) {
      const from = (window * windows.tokens + token) * inputs;
      for (let i = 0; i < inputs; i++) features[to++] = windows.features[from + i];
    }
  }
  return { ...windows, features, tokens: tokens.length };
}

/** The model's own tokens are the design's pairs, and its head has a weight for each column of each, and then a bias. */
export async function trainOnPairs(
  montage: Montage,
  all: WindowSet,
  { design, subjects, settings: usual, seed, stream, steps = TSD_STEPS }: TsdJob,
): Promise<TsdModel> {
  const random = seededRandom(seed, 'retraining', stream);
  const tokens = channelsOf(montage, design);
  const places = range(tokens.length);
  const windows = withOnlyTokens(all, tokens);
  const groups = groupWindows(windows, subjects);
  const spread = groups.flat(2);
  const settings = { ...usual, episodes: steps, shots: Math.min(EPISODE.shots, Math.ceil(spread.length / 4)) };
  const start = startingModel(settings, windows, spread, random);
  // An episode gives only its windows, as the design is fixed.
  const series = episodes(random, montage, groups, settings);
  const nextEpisode = (): EpisodeInputs => {
    const { support, query } = series.next().value;
    const drawn = shuffled(random, places).slice(0, EPISODE.pairs);
    return { tokens: drawn, inputs: scaledInputs(start, windows, [...support, ...query].flat(), drawn) };
  };
  const { model } = await trainEmbedding({ settings, start, nextEpisode }, spread.length);
  const support = [0, 1].map((label) => groups.flatMap((group) => group[label])) as ByClass;
  let head!: Float32Array;
  pairKernel(pairFoldsOf({ windows, passes: [{ model, support, spread, queries: [] }] })).solve(
    places,
    (weights) => (head = weights.slice()),
  );
  return { model, head, tokens };
}

export function logitsOnPairs(
  { model, head, tokens }: TsdModel,
  windows: WindowSet,
  chosen: readonly number[],
): Float32Array {
  const { width } = model.shape;
  const levels = levelsOf(model, withOnlyTokens(windows, tokens), chosen);
  const logits = new Float32Array(chosen.length).fill(head.at(-1)!);
  for (const place of tokens.keys()) {
    const own = levels.of(place);
    for (let at = 0; at < own.length; at++)
      logits[at % chosen.length] += head[place * width + Math.floor(at / chosen.length)] * own[at];
  }
  return logits;
}
