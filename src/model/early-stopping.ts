import { mean } from 'd3-array';
import { channelsOf } from '../scalp/designs.ts';
import { tokensOfChannels } from '../signal/window-set.ts';
import { seededRandom } from '../stats/random.ts';
import { drawStratified, episodes, groupWindows, type TrainingJob } from './episodes.ts';
import { scaledInputs } from './inputs.ts';
import { prototypeLoss } from './losses.ts';
import { simdEncoder } from './simd-encoder.ts';
import type { Model } from './weights.ts';

const CHECK_EPISODES = 16;

export interface EarlyStopping {
  /** Called after each episode with the number done. */
  shouldStop(weights: Float32Array, episodesDone: number): boolean;
  /** The weights that did best. */
  best(): Float32Array;
}

/** Watches the accuracy on the job's validation subjects, in the same few episodes after every epoch. */
export async function earlyStopping(
  job: TrainingJob,
  start: Model,
  rule: { epochEpisodes: number; patience: number },
): Promise<EarlyStopping> {
  const { montage, windows, settings } = job;
  const random = seededRandom(job.seed, 'early stopping', job.stream);
  const series = episodes(random, montage, groupWindows(windows, job.subjects), settings, job.size);
  const validation = groupWindows(windows, job.validationSubjects);
  const checks = Array.from({ length: CHECK_EPISODES }, () => {
    const { design, support } = series.next().value;
    return {
      tokens: tokensOfChannels(windows, channelsOf(montage, design)),
      chosen: [...support, ...drawStratified(random, validation, settings.shots)].flat(),
    };
  });
  const encode = await simdEncoder(start.shape);
  let best = { accuracy: -1, episodesDone: 0, weights: new Float32Array() };
  return {
    shouldStop(weights, episodesDone) {
      if (episodesDone % rule.epochEpisodes !== 0 && episodesDone < settings.episodes) return false;
      const accuracy = mean(
        checks,
        ({ tokens, chosen }) =>
          prototypeLoss(
            encode(weights, scaledInputs(start, windows, chosen, tokens), tokens).embeddings,
            settings.shots,
          ).accuracy,
      )!;
      if (accuracy > best.accuracy) best = { accuracy, episodesDone, weights: weights.slice() };
      return episodesDone - best.episodesDone >= rule.patience * rule.epochEpisodes;
    },
    best: () => best.weights,
  };
}
