import memoizeOne from 'memoize-one';
import { create } from 'zustand';
import { designAt, findDesign } from '../../scalp/design-table.ts';
import { type Design, designNamed, electrodeNamesOf } from '../../scalp/designs.ts';
import { spaceOf, type Study } from '../../study/study.ts';
import type { ComfortMeasure } from '../../tradeoff/comfort.ts';
import { allowedRows } from '../../tradeoff/constraints.ts';
import { comfortScale, costColumn, type Objectives, paretoFront, type Weights } from '../../tradeoff/cost.ts';
import type { ScoredSpace } from '../../tradeoff/measures.ts';
import type { PowerModel } from '../../tradeoff/power.ts';
import type { Choices } from './choices.ts';
import { choose } from './history.ts';

/** A study under the user's choices. Each part keeps its identity until something that it depends on changes. */
export interface Trade {
  study: Study;
  choices: Choices;
  space: ScoredSpace;
  objectives: Objectives;
  /** The rows that meet the constraints, in rising order. */
  allowed: Uint32Array;
  front: number[];
  costs: Float64Array;
  /** The least and the greatest cost among the allowed rows. A lone full cap far above the rest does not stretch it. */
  costRange: [number, number];
  /** The cheapest allowed row, or -1. */
  topPick: number;
  /** The chosen electrodes, which need not be feasible. */
  design: Design;
  /** The chosen design's row, or -1. */
  row: number;
}

const objectivesOf = memoizeOne((space: ScoredSpace, power: PowerModel, comfort: ComfortMeasure): Objectives => ({
  auc: space.auc,
  powerMw: space.powerMw(power),
  comfort: space.comfort(comfort),
  comfortScale: comfortScale(space.montage, comfort),
}));
const allowedOf = memoizeOne(allowedRows);
const frontOf = memoizeOne(paretoFront);

const pricesOf = memoizeOne(
  ({ added }: ScoredSpace, objectives: Objectives, weights: Weights, allowed: Uint32Array) => {
    const costs = costColumn(objectives, weights);
    let [topPick, least, most] = [-1, Infinity, -Infinity];
    for (let i = 0; i < allowed.length; i++) {
      const cost = costs[allowed[i]];
      if (cost < least) [topPick, least] = [allowed[i], cost];
      if (cost > most && !added[allowed[i]]) most = cost;
    }
    return { costs, topPick, costRange: (topPick < 0 ? [0, 0] : [least, Math.max(least, most)]) as [number, number] };
  },
);

const selectionOf = memoizeOne(({ montage, designs }: Study, chosen: readonly string[] | number) => {
  if (typeof chosen === 'number') return { design: chosen < 0 ? [] : designAt(designs, chosen), row: chosen };
  const design = designNamed(montage, chosen) ?? [];
  return { design, row: findDesign(designs, design) };
});

export const tradeOf = memoizeOne((study: Study, choices: Choices): Trade => {
  const space = spaceOf(study);
  const objectives = objectivesOf(space, choices.power, choices.comfort);
  const allowed = allowedOf(space, choices.constraints, choices.power);
  const prices = pricesOf(space, objectives, choices.weights, allowed);
  const selection = selectionOf(study, choices.design ?? prices.topPick);
  return { study, choices, space, objectives, allowed, front: frontOf(objectives, allowed), ...prices, ...selection };
});

export function namesAt({ montage, designs }: Study, row: number): string[] {
  return electrodeNamesOf(montage, designAt(designs, row));
}

export function rowNamed({ montage, designs }: Study, names: readonly string[]): number {
  return findDesign(designs, designNamed(montage, names) ?? []);
}

/** The row under the pointer, in the scatter or in a list, which the head map previews. */
export const useHover = create<{ row: number }>(() => ({ row: -1 }));

export function hover(row: number): void {
  if (useHover.getState().row !== row) useHover.setState({ row });
}

export function adopt({ montage }: Study, design: Design): void {
  hover(-1);
  choose({ design: electrodeNamesOf(montage, design) });
}

export function adoptRow(study: Study, row: number): void {
  adopt(study, designAt(study.designs, row));
}
