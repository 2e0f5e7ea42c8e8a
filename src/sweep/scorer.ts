import type { Design } from '../scalp/designs.ts';
import type { FullScoreColumns } from '../stats/score-columns.ts';
import { largestDifference, LOGIT_TOLERANCE, type SweepJob, tokensOfDesign } from './job.ts';
import { summariser } from './summarise.ts';
import { kernelOf, wasmEngine } from './wasm/engine.ts';
import type { Gpu } from './webgpu/device.ts';
import { webGpuEngine } from './webgpu/engine.ts';

/** From batches of designs to their rows of scores. */
export interface Scorer {
  score(batches: readonly Design[][]): Promise<FullScoreColumns[]>;
  /** How far the logits of the probes lay from WebAssembly's, if it is another engine. */
  logitDifference: number | null;
  dispose(): void;
}

export async function wasmScorer(job: SweepJob): Promise<Scorer> {
  const [logitsOf, { summarise }] = [await kernelOf(job), summariser(job)];
  // One array serves every batch, as a new one costs a page fault every 4 kB.
  let logits: Float32Array | undefined;
  const scoreBatch = (designs: Design[]): FullScoreColumns => {
    const tokenLists = designs.map((design) => tokensOfDesign(job, design));
    return summarise((logits = logitsOf(tokenLists, logits)), designs);
  };
  return { score: async (batches) => batches.map(scoreBatch), logitDifference: null, dispose() {} };
}

const AUC_TOLERANCE = 1e-4;

/** Fails unless the probes get WebAssembly's logits, and from those logits the AUCs that the processor finds. */
export async function gpuScorer(job: SweepJob, gpu: Gpu, probes: readonly Design[]): Promise<Scorer> {
  const { ranking, summarise, summariseSums } = summariser(job);
  const expected = await (await wasmEngine(job)).logits(probes);
  const { logits, rankSums, dispose } = await webGpuEngine(job, ranking, gpu);
  const score: Scorer['score'] = async (batches) => {
    // `flat` is many times slower.
    const sumsOf = await rankSums(([] as Design[]).concat(...batches));
    let end = 0;
    return batches.map((designs) => {
      const first = end;
      end += designs.length;
      return summariseSums((row) => sumsOf(first + row), designs);
    });
  };
  const [own, [{ auc }]] = await Promise.all([logits(probes), score([[...probes]])]);
  const logitDifference = largestDifference(own, expected);
  const aucDifference = largestDifference(auc, summarise(own, probes).auc);
  if (logitDifference <= LOGIT_TOLERANCE && aucDifference <= AUC_TOLERANCE) return { score, logitDifference, dispose };
  dispose();
  throw new Error(`The GPU's results differ from WebAssembly's by ${Math.max(logitDifference, aucDifference)}.`);
}
