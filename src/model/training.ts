import memoizeOne from 'memoize-one';
import { cosineRate } from '../nn/adam.ts';
import { addGaussians } from '../nn/gaussians.ts';
import { type Dropout, dropoutMasks } from '../nn/noise.ts';
import { channelsOf, type Design } from '../scalp/designs.ts';
import { hasTokens, tokensOfChannels, windowsOf } from '../signal/window-set.ts';
import { seededRandom } from '../stats/random.ts';
import { type EarlyStopping, earlyStopping } from './early-stopping.ts';
import { episodes, groupWindows, type TrainingJob } from './episodes.ts';
import { scaledInputs, shiftLevels, startingModel } from './inputs.ts';
import type { TrainingSettings } from './presets.ts';
import { addQuieter } from './quieter.ts';
import { limitRank } from './token-rank.ts';
import type { Model } from './weights.ts';

export interface TrainingResult {
  model: Model;
  /** The loss of each episode. */
  losses: number[];
}

export interface EpisodeInputs {
  tokens: readonly number[];
  /** `[windows, tokens, inputs]`: `shots` windows each of the negative and positive support, and then of such queries. */
  inputs: Float32Array;
}

/** All of a model's training that does not depend on the engine. */
export interface Training {
  settings: TrainingSettings;
  start: Model;
  nextEpisode(): EpisodeInputs;
  dropout?: Dropout;
  /** Zero for each flat weight that training must leave as it is. */
  learns?: Float32Array;
  stopping: EarlyStopping | null;
}

export async function startTraining(job: TrainingJob): Promise<Training> {
  const { montage, windows, subjects, settings } = job;
  const random = seededRandom(job.seed, 'training', job.stream);
  const start = startingModel(settings, windows, windowsOf(windows, job.scalingSubjects), random);
  const learns = settings.tokenRank ? limitRank(start, settings.tokenRank) : undefined;
  const groups = groupWindows(windows, subjects);
  const tokensOf = memoizeOne((design: Design) => tokensOfChannels(windows, channelsOf(montage, design)));
  const series = episodes(random, montage, groups, settings, job.size, (group, design) =>
    hasTokens(windows, subjects[groups.indexOf(group)], tokensOf(design)),
  );
  const cohortSubjects = new Set(job.scalingSubjects);
  return {
    settings,
    start,
    learns,
    nextEpisode() {
      const { design, support, query } = series.next().value;
      const tokens = tokensOf(design);
      const chosen = [...support, ...query].flat();
      const inputs = scaledInputs(start, windows, chosen, tokens);
      shiftLevels(start, windows, inputs, tokens.length, settings.shifts, random);
      const isRecorded = (place: number): boolean => cohortSubjects.has(windows.subjects[chosen[place]]);
      addQuieter(start, windows, inputs, settings, isRecorded, random);
      if (settings.inputNoise > 0) addGaussians(inputs, settings.inputNoise, random);
      return { tokens, inputs };
    },
    dropout: dropoutMasks(random, settings.dropout),
    stopping: settings.earlyStopping && (await earlyStopping(job, start, settings.earlyStopping)),
  };
}

export function rateAt({ learningRate, earlyStopping, episodes }: TrainingSettings, episode: number): number {
  return earlyStopping ? learningRate : cosineRate(learningRate, episode / episodes);
}

/** Adds an episode's loss to those before it. */
export function noteLoss(losses: number[], loss: number): void {
  if (!Number.isFinite(loss))
    throw new Error(
      `The loss is not finite in episode ${losses.length + 1}. Check the recordings’ unit, or try another seed.`,
    );
  losses.push(loss);
}
