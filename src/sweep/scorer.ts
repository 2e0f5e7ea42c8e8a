import type { Design } from '../scalp/designs.ts';
import type { FullScoreColumns } from '../stats/score-columns.ts';
import { largestDifference, LOGIT_TOLERANCE, type SweepJob } from './job.ts';
import { summariser } from './summarise.ts';
import { wasmEngine } from './wasm/engine.ts';
import type { Gpu } from './webgpu/device.ts';
import { webGpuEngine } from './webgpu/engine.ts';

/** From designs to their rows of scores. */
export interface Scorer {
  score(designs: readonly Design[]): Promise<FullScoreColumns>;
  /** How far the logits of the probes lay from WebAssembly's, if it is another engine. */
  logitDifference: number | null;
  dispose(): void;
}

export async function wasmScorer(job: SweepJob): Promise<Scorer> {
  const [{ logits, dispose }, { summarise }] = [await wasmEngine(job), summariser(job)];
  return { score: async (designs) => summarise(await logits(designs), designs), logitDifference: null, dispose };
}

const AUC_TOLERANCE = 1e-4;

/** Fails unless the probes get WebAssembly's logits, and from those logits the AUCs that the processor finds. */
export async function gpuScorer(job: SweepJob, gpu: Gpu, probes: readonly Design[]): Promise<Scorer> {
  const { ranking, summarise, summariseSums } = summariser(job);
  const expected = await (await wasmEngine(job)).logits(probes);
  const { logits, rankSums, dispose } = await webGpuEngine(job, ranking, gpu);
  const score: Scorer['score'] = async (designs) => summariseSums(await rankSums(designs), designs);
  const [own, { auc }] = await Promise.all([logits(probes), score(probes)]);
  const logitDifference = largestDifference(own, expected);
  const aucDifference = largestDifference(auc, summarise(own, probes).auc);
  if (logitDifference <= LOGIT_TOLERANCE && aucDifference <= AUC_TOLERANCE) return { score, logitDifference, dispose };
  dispose();
  throw new Error(`The GPU's results differ from WebAssembly's by ${Math.max(logitDifference, aucDifference)}.`);
}
