import { mean } from 'd3-array';
import * as z from 'zod/mini';
import { isPairModel } from '../../model/weights.ts';
import type { Interval } from '../../stats/intervals.ts';
import { spearman, wilcoxon } from '../../stats/rank-tests.ts';
import { interval, names, numbers, stored, type ValueOf } from '../../study/schemas.ts';
import type { Study } from '../../study/study.ts';

export const RANK_PRESERVATION = stored(
  'rankPreservation',
  z.array(
    z.object({
      size: z.int(),
      /** Of each retraining, if not the usual number. */
      steps: z.optional(z.int()),
      designs: z.array(names),
      fetchAuc: numbers,
      /** `[seeds, designs]`. */
      retrainedAuc: z.array(numbers).check(z.minLength(2)),
      /** The designs' mean AUC in the study minus that retrained, with its interval over people. */
      gap: z.optional(interval),
    }),
  ),
);
export type RankSamples = ValueOf<typeof RANK_PRESERVATION>;

export const RETRAINED = stored(
  'retrained',
  z.array(
    z.object({
      electrodes: names,
      auc: interval,
      /** That minus the study's own AUC for the design. */
      difference: interval,
      /** One for each fold, with the weights by name. */
      models: z.array(z.object({ tokens: numbers, weights: z.record(z.string(), numbers), head: numbers })),
    }),
  ),
);
export type Retrained = ValueOf<typeof RETRAINED>;

export interface RankSummary {
  size: number;
  designs: number;
  seeds: number;
  /** Between the study's AUCs and the mean of the retrainings. */
  spearman: number | null;
  /** It takes designs for independent, though they share their people. So it is in JSON alone, and nothing rests on it. */
  wilcoxonP: number;
  /** The mean AUC in the study minus that retrained. A result may have been stored without its interval. */
  gap: number;
  gapInterval: Interval | null;
  /** The mean between one retraining and another with a different seed. */
  retrainingSpearman: number | null;
  fetchAuc: number[];
  retrainedAuc: number[];
}

export function rankSummaries(study: Study): RankSummary[] {
  return (RANK_PRESERVATION.of(study) ?? []).map(({ size, fetchAuc, retrainedAuc: bySeed, gap }) => {
    const retrainedAuc = fetchAuc.map((_, design) => mean(bySeed, (own) => own[design])!);
    return {
      size,
      designs: fetchAuc.length,
      seeds: bySeed.length,
      spearman: spearman(fetchAuc, retrainedAuc),
      wilcoxonP: wilcoxon(fetchAuc, retrainedAuc).p,
      gap: mean(fetchAuc)! - mean(retrainedAuc)!,
      gapInterval: gap ?? null,
      retrainingSpearman:
        mean(bySeed.flatMap((own, seed) => bySeed.slice(0, seed).map((other) => spearman(own, other)))) ?? null,
      fetchAuc,
      retrainedAuc,
    };
  });
}

/** A retrained design as a file of its own, with all that is needed to run it elsewhere. */
export function retrainedModelFile({ provenance, montage }: Study, entry: Retrained[number]): string {
  const { task, data, features, training } = provenance;
  const channels = montage.channels.map(({ name }) => name);
  return JSON.stringify({
    format: 'electrode-studio-model',
    // Each version has parts that the one before cannot describe.
    version: isPairModel(training.encoder) ? 3 : training.centred ? 2 : 1,
    task,
    data,
    features,
    channels,
    encoder: { ...training.encoder, absent: 'omit' },
    ...entry,
  });
}
