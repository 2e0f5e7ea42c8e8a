import { adam } from '../nn/adam.ts';
import type { TrainingJob } from './episodes.ts';
import { prototypeLoss } from './losses.ts';
import { trainPairModel } from './pair-model.ts';
import { simdEncoder } from './simd-encoder.ts';
import { noteLoss, rateAt, startTraining, type TrainingResult } from './training.ts';
import { flattenWeights, isPairModel, type Model, unflattenWeights } from './weights.ts';

/** Episodic meta-training (Amirshahi et al. 2024, section 4.1) on the SIMD tape. */
export async function metaTrain(
  job: TrainingJob,
  onEpisode?: (loss: number, modelSoFar: () => Model) => unknown,
): Promise<TrainingResult> {
  if (isPairModel(job.settings.encoder)) return trainPairModel(job, onEpisode);
  const { settings, start, nextEpisode, dropout, learns, stopping } = await startTraining(job);
  const weights = flattenWeights(start);
  const [step, encode] = [adam(weights), await simdEncoder(start.shape)];
  const losses: number[] = [];
  for (let episode = 0; episode < settings.episodes; episode++) {
    const { inputs, tokens } = nextEpisode();
    const { embeddings, backward } = encode(weights, inputs, tokens, dropout);
    const { loss, gradient } = prototypeLoss(embeddings, settings.shots);
    noteLoss(losses, loss);
    const slopes = backward(gradient);
    if (learns) for (let i = 0; i < slopes.length; i++) slopes[i] *= learns[i];
    step(slopes, rateAt(settings, episode));
    await onEpisode?.(loss, () => unflattenWeights(start.shape, weights));
    if (stopping?.shouldStop(weights, losses.length)) break;
  }
  return { model: unflattenWeights(start.shape, stopping?.best() ?? weights), losses };
}
