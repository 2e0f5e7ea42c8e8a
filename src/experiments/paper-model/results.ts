import { mean, median } from 'd3-array';
import * as z from 'zod/mini';
import { findDesign } from '../../scalp/design-table.ts';
import { designNamed } from '../../scalp/designs.ts';
import { type ReferenceKind, referenceOf } from '../../scalp/montages.ts';
import type { Interval } from '../../stats/intervals.ts';
import { spearman } from '../../stats/rank-tests.ts';
import { interval, names, numbers, stored, type ValueOf } from '../../study/schemas.ts';
import type { Study } from '../../study/study.ts';

export const PAPER_MODEL = stored(
  'paperModel',
  z.array(z.object({ size: z.int(), designs: z.array(names), auc: z.array(interval), episodes: numbers })),
);
export type PaperScores = ValueOf<typeof PAPER_MODEL>;

export interface PresetSummary {
  preset: string;
  /** The paper's model needs the recorded reference in any symmetric montage. */
  reference: ReferenceKind;
  size: number;
  designs: number;
  medianAuc: number;
  /** The mean of the designs' AUCs and of their intervals' ends, which is no narrower than the mean's own interval. */
  meanAuc: Interval;
  best: { electrodes: string[]; auc: Interval };
  /** For the paper's model: how its order agrees with the study's, and how long it trained on average. */
  spearman: number | null;
  episodes: number;
}

/** The paper's model beside the study's own, over the designs that both scored. */
export function presetSummaries(study: Study): PresetSummary[] {
  const { montage, designs: table, scores, provenance, models } = study;
  return (PAPER_MODEL.of(study) ?? []).flatMap(({ size, designs, auc, episodes }) => {
    const summary = (
      preset: string,
      aucs: PaperScores[number]['auc'],
      rho: number | null,
      lengths: number[],
    ): PresetSummary => {
      const values = aucs.map(({ value }) => value);
      const best = values.indexOf(values.reduce((a, b) => Math.max(a, b)));
      return {
        preset,
        reference: preset === 'paper' && montage.kind === 'symmetric' ? 'recorded' : referenceOf(montage),
        size,
        designs: designs.length,
        medianAuc: median(values)!,
        meanAuc: { value: mean(values)!, low: mean(aucs, ({ low }) => low)!, high: mean(aucs, ({ high }) => high)! },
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
