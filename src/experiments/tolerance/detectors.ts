// One device's held-out scores on damaged signals: by the study's models, and by those trained on such signals.

import { mean, range } from 'd3-array';
import memoizeOne from 'memoize-one';
import { type ByClass, drawStratified, groupWindows } from '../../model/episodes.ts';
import { measureCentredScaling, measureCentres, scaledInputs, shiftLevels } from '../../model/inputs.ts';
import { prototypeLoss } from '../../model/losses.ts';
import { simdEncoder } from '../../model/simd-encoder.ts';
import { flattenWeights, type Model, type ModelShape, unflattenWeights } from '../../model/weights.ts';
import { adam, cosineRate } from '../../nn/adam.ts';
import { addGaussians } from '../../nn/gaussians.ts';
import { subjectsNamed, tokensOfChannels, type WindowSet, windowsOf } from '../../signal/window-set.ts';
import { aucBySubject, type ClassCounts, countClasses, type SubjectAucs } from '../../stats/auc.ts';
import { seededRandom } from '../../stats/random.ts';
import type { StudyJob } from '../../study/run/job.ts';
import { passesFor, withSupport } from '../../study/run/passes.ts';
import type { TrainedModel } from '../../study/study.ts';
import type { Pass } from '../../sweep/job.ts';
import { kernelOf } from '../../sweep/wasm/engine.ts';
import type { Detector } from './results.ts';

const FURTHER_EPISODES = 20;
/** At the full rate, so few episodes leave a model worse than it began, and with less to lose. */
const RATE_SHARE = 1 / 3;

/** Hundreds of models are trained, and they share one encoder. */
const encoderOf = memoizeOne((shapeJson: string) => simdEncoder(JSON.parse(shapeJson) as ModelShape));

export interface Trial {
  /** With the device's channels alone, and their damaged windows. */
  job: StudyJob;
  undamaged: WindowSet;
  /** One for each fold, for those channels. */
  models: TrainedModel[];
}

export type Scored = Record<Detector, SubjectAucs> & { counts: ClassCounts[] };

const tokensOf = ({ montage, windows }: StudyJob): number[] =>
  tokensOfChannels(windows, range(montage.channels.length));

export const trainedIn = ({ windows, provenance }: StudyJob, fold: number): number[] =>
  subjectsNamed(windows, provenance.protocol.folds[fold].train).filter((subject) => subject >= 0);

/** Moves the model's centres as the damage moved the training windows, and shrinks the features that it spread. */
function rescaled({ job, undamaged }: Trial, { fold, model: { shape, weights } }: TrainedModel): Model {
  const chosen = windowsOf(job.windows, trainedIn(job, fold));
  const [before, after] = [undamaged, job.windows].map((own) => measureCentredScaling(own, chosen));
  const shifts = after['input.mean'].map((value, at) => value - before['input.mean'][at]);
  const shiftAt = (at: number): number =>
    shape.centres ? shifts[at % shifts.length] : mean(tokensOf(job), (token) => shifts[token * shape.inputs + at])!;
  const shrinking = (input: number): number => Math.min(1, after['input.scale'][input] / before['input.scale'][input]);
  return {
    shape,
    weights: {
      ...weights,
      'input.mean': weights['input.mean'].map((value, at) => value + shiftAt(at)),
      'input.scale': weights['input.scale'].map((value, input) => value * shrinking(input)),
    },
  };
}

/** Every damage gets the same draws, so that losses differ by the signals alone. */
async function trainedFurther(job: StudyJob, start: Model, fold: number): Promise<Model> {
  const { windows, provenance } = job;
  const { shots, shifts, inputNoise, learningRate } = provenance.training;
  const random = seededRandom(provenance.seed, 'tolerance', fold);
  const groups = groupWindows(windows, trainedIn(job, fold));
  const tokens = tokensOf(job);
  const weights = flattenWeights(start);
  const step = adam(weights);
  const encode = await encoderOf(JSON.stringify(start.shape));
  for (let episode = 0; episode < FURTHER_EPISODES; episode++) {
    const chosen = [...drawStratified(random, groups, shots), ...drawStratified(random, groups, shots)].flat();
    const inputs = scaledInputs(start, windows, chosen, tokens);
    shiftLevels(start, windows, inputs, tokens.length, shifts, random);
    if (inputNoise > 0) addGaussians(inputs, inputNoise, random);
    const { embeddings, backward } = encode(weights, inputs, tokens);
    step(
      backward(prototypeLoss(embeddings, shots).gradient),
      cosineRate(RATE_SHARE * learningRate, episode / FURTHER_EPISODES),
    );
  }
  return unflattenWeights(start.shape, weights);
}

/** A pair model keeps its embedding, and fits its prototypes and covariance again. */
async function trainedPasses(trial: Trial, trained: TrainedModel): Promise<Pass[]> {
  const { job } = trial;
  const model = rescaled(trial, trained);
  if (!trained.kept) {
    const result = { model: await trainedFurther(job, model, trained.fold), losses: [] };
    return passesFor(job, [withSupport(job, trained, result)], 'test');
  }
  const groups = groupWindows(job.windows, trainedIn(job, trained.fold));
  const byClass = [0, 1].map((label) => groups.flatMap((group) => group[label])) as ByClass;
  return passesFor(job, [{ ...trained, model }], 'test').map((pass) =>
    Array.isArray(pass.support) ? pass : { ...pass, support: byClass },
  );
}

export async function scoreTrial(trial: Trial): Promise<Scored> {
  const { job, models } = trial;
  const { montage, windows } = job;
  const asIs = models.flatMap((own) => passesFor(job, [own], 'test').map((pass) => ({ ...pass, spread: own.kept })));
  const trained = [];
  for (const own of models) trained.push(...(await trainedPasses(trial, own)));
  const queries = asIs.flatMap((pass) => pass.queries);
  const people = [...new Set(queries.map((window) => windows.subjects[window]))];
  const labels = queries.map((window) => windows.labels[window]);
  const owners = queries.map((window) => people.indexOf(windows.subjects[window]));
  const counts = countClasses(labels, owners, people.length);
  const aucsOf = async (passes: Pass[]): Promise<SubjectAucs> =>
    aucBySubject((await kernelOf({ montage, windows, passes }))([tokensOf(job)]), labels, owners, counts);
  return { asIs: await aucsOf(asIs), trained: await aucsOf(trained), counts };
}

/** A centred model with these tokens, which it did not train on, centred as the others were. */
export function centredOn(job: StudyJob, trained: TrainedModel, tokens: readonly number[]): TrainedModel {
  const { shape, weights } = trained.model;
  if (!shape.centres) return trained;
  const own = measureCentres(job.windows, windowsOf(job.windows, trainedIn(job, trained.fold)));
  const means = weights['input.mean'].map((value, at) =>
    tokens.includes(Math.floor(at / shape.inputs)) ? own[at] : value,
  );
  return { ...trained, model: { shape, weights: { ...weights, 'input.mean': means } } };
}
