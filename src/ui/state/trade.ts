import memoizeOne from 'memoize-one';
import { create } from 'zustand';
import { designAt } from '../../scalp/design-table.ts';
import { type Design, designNamed, electrodeNamesOf, electrodesOfLayout } from '../../scalp/designs.ts';
import { rowOf } from '../../study/query/scores.ts';
import { spaceOf, type Study } from '../../study/study.ts';
import type { ComfortMeasure } from '../../tradeoff/comfort.ts';
import { allowedRows } from '../../tradeoff/constraints.ts';
import { comfortScale, costMeter, type Objectives, paretoFront, type Weights } from '../../tradeoff/cost.ts';
import { lowestRows } from '../../tradeoff/distribution.ts';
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
  /** A row's cost under the weights. */
  costOf(row: number): number;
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

const pricesOf = memoizeOne((objectives: Objectives, weights: Weights, allowed: Uint32Array, front: number[]) => {
  const costOf = costMeter(objectives, weights);
  // With every weight above zero, a design that is off the front costs more than one that is on it.
  const rivals = weights.includes(0) ? allowed : front.toSorted((a, b) => a - b);
  return { costOf, topPick: lowestRows(rivals, costOf, 1)[0] ?? -1 };
});

const selectionOf = memoizeOne((study: Study, chosen: readonly string[] | number) => {
  const { montage, designs } = study;
  if (typeof chosen === 'number') return { design: chosen < 0 ? [] : designAt(designs, chosen), row: chosen };
  return { design: designNamed(montage, electrodesOfLayout(chosen)) ?? [], row: rowOf(study, chosen) };
});

export const tradeOf = memoizeOne((study: Study, choices: Choices): Trade => {
  const space = spaceOf(study);
  const objectives = objectivesOf(space, choices.power, choices.comfort);
  const allowed = allowedOf(space, choices.constraints, choices.power);
  const front = frontOf(objectives, allowed);
  const prices = pricesOf(objectives, choices.weights, allowed, front);
  const selection = selectionOf(study, choices.design ?? prices.topPick);
  return { study, choices, space, objectives, allowed, front, ...prices, ...selection };
});

export function namesAt({ montage, designs }: Study, row: number): string[] {
  return electrodeNamesOf(montage, designAt(designs, row));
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
