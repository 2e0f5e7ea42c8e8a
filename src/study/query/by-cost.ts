import { InputError } from '../../errors/input-error.ts';
import { designAt } from '../../scalp/design-table.ts';
import { channelNamesOf, electrodeNamesOf } from '../../scalp/designs.ts';
import { comfortScale, costColumn, DEFAULT_WEIGHTS, paretoFront, type Weights } from '../../tradeoff/cost.ts';
import { DEFAULT_POWER } from '../../tradeoff/power.ts';
import { formatSizes } from '../plan/sizes.ts';
import { spaceOf, type Study } from '../study.ts';
import { cohortScores } from './cohorts.ts';
import type { RankedDesign } from './ranked-design.ts';
import { tiedWithBest } from './trust.ts';

export interface RankOptions {
  weights?: Weights;
  /** The front is that of these sizes alone. */
  sizes?: readonly number[];
  top?: number;
}

const tidy = (value: number): number => Number(value.toFixed(7));

/** One design as it is printed and exported. */
export function rankedDesign(
  study: Study,
  row: number,
  trade: Pick<RankedDesign, 'diameterCm' | 'powerMw' | 'cost' | 'pareto'>,
): RankedDesign {
  const { montage, scores, validationScores } = study;
  const design = designAt(study.designs, row);
  return {
    electrodes: electrodeNamesOf(montage, design),
    channels: channelNamesOf(montage, design),
    auc: tidy(scores.auc[row]),
    aucLow: tidy(scores.aucLow[row]),
    aucHigh: tidy(scores.aucHigh[row]),
    diameterCm: tidy(trade.diameterCm),
    powerMw: trade.powerMw,
    cost: tidy(trade.cost),
    pareto: trade.pareto,
    simulated: study.provenance.data.simulated,
    ...(study.provenance.trainedOn && { trainedOnSimulated: study.provenance.trainedOn.simulated }),
    ...(validationScores && { validationAuc: tidy(validationScores.auc[row]) }),
    tiedWithBest: tiedWithBest(study, row),
    ...(scores.cohorts && {
      cohorts: cohortScores(study, row).map(({ cohort: name, auc }) => ({
        name,
        auc: auc && tidy(auc.value),
        aucLow: auc && tidy(auc.low),
        aucHigh: auc && tidy(auc.high),
      })),
    }),
  };
}

/** Designs by rising cost, made one at a time because there can be millions. */
export function* rankDesigns(
  study: Study,
  { weights = DEFAULT_WEIGHTS, sizes, top = Infinity }: RankOptions = {},
): Generator<RankedDesign> {
  const space = spaceOf(study);
  const sizeOf = space.sizes;
  const rows = Uint32Array.from(sizeOf.keys()).filter((row) => sizes?.includes(sizeOf[row]) ?? true);
  if (rows.length === 0) {
    const held = formatSizes(study.coverage.map(({ size }) => size));
    throw new InputError(
      `${study.name} holds no design of ${formatSizes(sizes!)} electrodes. Choose sizes from ${held}.`,
    );
  }
  const objectives = {
    auc: space.auc,
    powerMw: space.powerMw(DEFAULT_POWER),
    comfort: space.comfort('diameter'),
    comfortScale: comfortScale(study.montage, 'diameter'),
  };
  const costs = costColumn(objectives, weights);
  const front = new Set(paretoFront(objectives, rows));
  rows.sort((a, b) => costs[a] - costs[b] || a - b);
  for (const row of rows.subarray(0, top)) {
    const trade = {
      diameterCm: objectives.comfort[row],
      powerMw: objectives.powerMw[row],
      cost: costs[row],
      pareto: front.has(row),
    };
    yield rankedDesign(study, row, trade);
  }
}
