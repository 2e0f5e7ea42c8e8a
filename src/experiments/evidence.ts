import { mean, median } from 'd3-array';
import { findDesign } from '../scalp/design-table.ts';
import { designNamed } from '../scalp/designs.ts';
import type { Interval } from '../stats/intervals.ts';
import { spearman, wilcoxon } from '../stats/rank-tests.ts';
import type { Study } from '../study/study.ts';
import { resultOf, type Results } from './results.ts';

export interface RankSummary {
  size: number;
  designs: number;
  seeds: number;
  /** Between the study's AUCs and the mean of the retrainings. */
  spearman: number | null;
  wilcoxonP: number;
  /** The mean between one retraining and another with a different seed. */
  retrainingSpearman: number | null;
  fetchAuc: number[];
  retrainedAuc: number[];
}

export function rankSummaries(study: Study): RankSummary[] {
  return (resultOf(study, 'rankPreservation') ?? []).map(({ size, fetchAuc, retrainedAuc: bySeed }) => {
    const retrainedAuc = fetchAuc.map((_, design) => mean(bySeed, (own) => own[design])!);
    return {
      size,
      designs: fetchAuc.length,
      seeds: bySeed.length,
      spearman: spearman(fetchAuc, retrainedAuc),
      wilcoxonP: wilcoxon(fetchAuc, retrainedAuc).p,
      retrainingSpearman:
        mean(bySeed.flatMap((own, seed) => bySeed.slice(0, seed).map((other) => spearman(own, other)))) ?? null,
      fetchAuc,
      retrainedAuc,
    };
  });
}

export interface PresetSummary {
  preset: string;
  size: number;
  designs: number;
  medianAuc: number;
  best: { electrodes: string[]; auc: Interval };
  /** For the paper's model: how its order agrees with the study's, and how long it trained on average. */
  spearman: number | null;
  episodes: number;
}

/** The paper's model beside the study's own, over the designs that both scored. */
export function presetSummaries(study: Study): PresetSummary[] {
  const { montage, designs: table, scores, provenance, models } = study;
  return (resultOf(study, 'paperModel') ?? []).flatMap(({ size, designs, auc, episodes }) => {
    const summary = (
      preset: string,
      aucs: Results['paperModel'][number]['auc'],
      rho: number | null,
      lengths: number[],
    ): PresetSummary => {
      const values = aucs.map(({ value }) => value);
      const best = values.indexOf(values.reduce((a, b) => Math.max(a, b)));
      return {
        preset,
        size,
        designs: designs.length,
        medianAuc: median(values)!,
        best: { electrodes: designs[best], auc: aucs[best] },
        spearman: rho,
        episodes: Math.round(mean(lengths) ?? 0),
      };
    };
    const rows = designs.map((names) => findDesign(table, designNamed(montage, names) ?? []));
    if (rows.includes(-1)) return [summary('paper', auc, null, episodes)];
    const own = rows.map((row) => ({ value: scores.auc[row], low: scores.aucLow[row], high: scores.aucHigh[row] }));
    const rho = spearman(
      own.map(({ value }) => value),
      auc.map(({ value }) => value),
    );
    return [
      summary(
        provenance.preset,
        own,
        null,
        models.map(({ losses }) => losses.length),
      ),
      summary('paper', auc, rho, episodes),
    ];
  });
}

/** A retrained design as a file of its own, with all that is needed to run it elsewhere. */
export function retrainedModelFile({ provenance, montage }: Study, entry: Results['retrained'][number]): string {
  const { task, data, features, training } = provenance;
  const channels = montage.channels.map(({ name }) => name);
  return JSON.stringify({
    format: 'electrode-studio-model',
    version: 1,
    task,
    data,
    features,
    channels,
    encoder: { ...training.encoder, absent: 'omit' },
    ...entry,
  });
}
