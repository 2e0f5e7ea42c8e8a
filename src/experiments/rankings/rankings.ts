import { mean, range, sum } from 'd3-array';
import { type Design, toDesign } from '../../scalp/designs.ts';
import { isPaired, type Montage, symmetricMontage } from '../../scalp/montages.ts';
import { spearman } from '../../stats/rank-tests.ts';
import { type Answer, figure, type IntervalChart, judgeAgreement } from '../../study/query/answers.ts';
import { spaceOf, type Study } from '../../study/study.ts';
import { listOf } from '../../study/words.ts';
import { electrodeWorth } from '../../tradeoff/distribution.ts';
import { mirrorGroupOf } from '../../tradeoff/moves.ts';
import { undecidedIn } from '../claims.ts';
import type { Figure } from '../experiment.ts';
import { EEGNET_RANKING, FOREST_RANKING } from './results.ts';
import { AGAINST_REFERENCE } from './summaries.ts';

export const RANKING_NAMES = { fetch: 'This study', forest: 'Random forest', eegnet: 'EEGNet', combined: 'Combined' };
export type RankingMethod = keyof typeof RANKING_NAMES;

/** The montage whose channels are ranked: the study's, or in place of its pairs each electrode that has a signal. */
export function rankedMontage(study: Study): Montage {
  const { montage } = study;
  if (!isPaired(montage)) return montage;
  const { electrodes = montage.electrodes } = FOREST_RANKING.of(study) ?? EEGNET_RANKING.of(study) ?? {};
  return symmetricMontage(montage.id, electrodes, montage.sites);
}

/** One opinion of what matters, in the order of that montage. Higher is better. */
export interface Ranking {
  method: RankingMethod;
  channels: number[];
  electrodes: number[];
}

/** An electrode takes the mean of its channels, so that having more of them is no advantage. */
export function channelRanking(montage: Montage, method: RankingMethod, channels: number[]): Ranking {
  const electrodes = montage.electrodes.map((_, electrode) =>
    mean(channels.filter((_, channel) => montage.channels[channel].electrodes.includes(electrode)))!,
  );
  return { method, channels, electrodes };
}

/** FETCH's own heat map, then those of the rankings that the study holds. */
export function rankingsOf(study: Study): Ranking[] {
  const montage = rankedMontage(study);
  const worthInStudy = electrodeWorth(spaceOf(study));
  // An electrode that is in every design or in none makes no difference that can be measured.
  const worth = montage.electrodes.map((name) => worthInStudy[study.montage.electrodes.indexOf(name)] || 0);
  const forest = FOREST_RANKING.of(study)?.importance;
  const eegnet = EEGNET_RANKING.of(study)?.auc.map(({ value }) => value);
  const others = Object.entries({ forest, eegnet, combined: forest && eegnet && combineRankings(forest, eegnet) });
  return [
    {
      method: 'fetch',
      electrodes: worth,
      channels: montage.channels.map(({ electrodes }) => mean(electrodes, (own) => worth[own])!),
    },
    ...others.flatMap(([method, channels]) =>
      channels ? channelRanking(montage, method as RankingMethod, channels) : [],
    ),
  ];
}

/** Spearman's rho over electrodes, which all rankings have in common. */
export function agreement(a: Ranking, b: Ranking): number | null {
  return spearman(a.electrodes, b.electrodes);
}

/** What the agreement of unrelated orders stays within, 19 times in 20. */
const chanceAgreement = ({ electrodes }: Montage): number => 1.96 / Math.sqrt(electrodes.length - 1);

/** Whether other methods order the electrodes as the study does. The combined ranking is made of them, and is no third opinion. */
export function answerRankings(study: Study): Answer | null {
  if (!FOREST_RANKING.of(study) && !EEGNET_RANKING.of(study)) return null;
  const [own, ...others] = rankingsOf(study).filter(({ method }) => method !== 'combined');
  const rhos = others.map((other) => agreement(own, other));
  const chance = chanceAgreement(rankedMontage(study));
  const each = others.map(
    ({ method }, i) => `with ${method === 'forest' ? 'a random forest’s' : 'EEGNet’s'} at ${figure(rhos[i])}`,
  );
  const caveat = isPaired(study.montage) ? ` ${AGAINST_REFERENCE}` : '';
  return [
    undecidedIn(study) ?? (chance >= 1 ? 'Cannot tell.' : judgeAgreement(rhos, chance)),
    `On the same people, the study’s order agrees ${listOf(each)}. Chance can reach ${figure(Math.min(1, chance))}.${caveat}`,
  ];
}

/** Each agreement give or take what chance can reach, so a bar clears zero where the answer's test is passed. */
export function rankingChart(study: Study): IntervalChart {
  const [own, ...others] = rankingsOf(study).filter(({ method }) => method !== 'combined');
  const chance = chanceAgreement(rankedMontage(study));
  return {
    title: 'Agreement with the study’s order of electrodes',
    none: 0,
    rows: others.flatMap((other): IntervalChart['rows'] => {
      const value = agreement(own, other);
      if (value === null) return [];
      return [
        [RANKING_NAMES[other.method], { value, low: Math.max(-1, value - chance), high: Math.min(1, value + chance) }],
      ];
    }),
  };
}

const MEANINGS: Record<RankingMethod, string> = {
  fetch: 'What it adds to the AUC of all designs',
  forest: 'How much a forest leans on its spectrum',
  eegnet: 'How well a network does on it alone',
  combined: 'Its mean rank by the forest and EEGNet',
};

export function rankingFigures(study: Study): Figure[] {
  const methods = rankingsOf(study).map((own) => ({
    ...own,
    name: RANKING_NAMES[own.method],
    about: MEANINGS[own.method],
  }));
  const people = (FOREST_RANKING.of(study)?.patients ?? []).map(({ id, importance }) => {
    const own = channelRanking(rankedMontage(study), 'forest', importance);
    return { ...own, name: id, about: `Agrees with the cohort’s forest at ${figure(agreement(own, methods[1]))}` };
  });
  const lines = study.montage.kind === 'bipolar' ? ' or a thicker line' : '';
  const figures: (Figure & { kind: 'heads' })[] = [
    { kind: 'heads', title: `Each method’s order: a warmer site${lines} is better`, maps: methods },
    { kind: 'heads', title: 'A forest grown on one person alone', maps: people },
  ];
  return figures.filter(({ maps }) => maps.length > 0);
}

/** Takes channels from the top, with their mirror images where the space needs them, while they fit in `size` electrodes. */
export function designFrom(montage: Montage, { channels }: Pick<Ranking, 'channels'>, size: number): Design {
  return bestFirst(channels).reduce((design: Design, channel) => {
    const grown = toDesign([
      ...design,
      ...montage.channels[channel].electrodes.flatMap((own) => mirrorGroupOf(montage, own)),
    ]);
    return grown.length <= size ? grown : design;
  }, []);
}

/** Indices from the most important to the least; of equals, the earlier. */
export function bestFirst(importance: readonly number[]): number[] {
  return range(importance.length).sort((a, b) => importance[b] - importance[a]);
}

/** The share of the others that each value beats, a tie counting half. */
export function standings(values: readonly number[]): number[] {
  return values.map((own) => 0.5 + sum(values, (other) => Math.sign(own - other)) / (2 * values.length - 2 || 1));
}

/** Maher et al. give no formula. Their two measures have different units, so it is the standings that are averaged. */
export function combineRankings(...rankings: (readonly number[])[]): number[] {
  const all = rankings.map(standings);
  // Rounding lets equal sums of ranks tie.
  return all[0].map((_, channel) => Number(mean(all, (own) => own[channel])!.toFixed(6)));
}
