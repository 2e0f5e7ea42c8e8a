import type { ByClass } from '../model/episodes.ts';
import type { Model } from '../model/weights.ts';
import { channelsOf, type Design } from '../scalp/designs.ts';
import type { Montage } from '../scalp/montages.ts';
import { tokensOfChannels, type WindowSet } from '../signal/window-set.ts';
import type { Reference } from '../stats/cohorts.ts';
import { embedTokens } from './token-table.ts';

/** Support as it enters the first layer, `[windows, tokens, width]`, the negative windows before the positive ones. */
export interface EmbeddedSupport {
  counts: [number, number];
  embeddings: Float32Array;
}

/** One model, the windows that make its prototypes, and the windows that it scores. */
export interface Pass {
  model: Model;
  support: ByClass | EmbeddedSupport;
  queries: number[];
}

/** All that is needed to score any design. The passes' queries are pooled into one AUC; a window in several gets their mean. */
export interface SweepJob {
  montage: Montage;
  windows: WindowSet;
  passes: Pass[];
  /** Needed for designs that only some of several cohorts recorded. */
  references?: Reference[];
}

export interface Engine {
  /** `[designs, queries]`, with the queries of all passes end to end. Each is one of `calibratedLogits`. */
  logits(designs: readonly Design[]): Promise<Float32Array>;
  dispose(): void;
}

export function embedSupport(
  { windows }: Pick<SweepJob, 'windows'>,
  { model, support }: Omit<Pass, 'queries'>,
): EmbeddedSupport {
  if (!Array.isArray(support)) return support;
  return { counts: [support[0].length, support[1].length], embeddings: embedTokens(model, windows, support.flat()) };
}

export function queriesOf(job: SweepJob): number[] {
  return job.passes.flatMap(({ queries }) => queries);
}

export function tokensOfDesign({ montage, windows }: SweepJob, design: Design): number[] {
  return tokensOfChannels(windows, channelsOf(montage, design));
}

/** How far apart two engines' logits may be. */
export const LOGIT_TOLERANCE = 1e-3;

export function largestDifference(a: Float32Array, b: Float32Array): number {
  return a.reduce((largest, value, index) => Math.max(largest, Math.abs(value - b[index])), 0);
}

/** A pass whose tokens are embedded already, or can be. */
export interface EmbeddedPass {
  model: Model;
  support: EmbeddedSupport;
  queryCount: number;
  /** `[end - start, tokens, width]`. */
  embedQueries(start: number, end: number): Float32Array;
}

export function embeddedPasses(job: SweepJob): EmbeddedPass[] {
  return job.passes.map((pass) => ({
    model: pass.model,
    support: embedSupport(job, pass),
    queryCount: pass.queries.length,
    embedQueries: (start, end) => embedTokens(pass.model, job.windows, pass.queries.slice(start, end)),
  }));
}

export function tokensNamed(
  windows: Parameters<typeof tokensOfChannels>[0],
  { channels }: Montage,
  names: readonly string[],
): number[] {
  return tokensOfChannels(
    windows,
    names.map((name) => channels.findIndex((own) => own.name === name)),
  );
}
