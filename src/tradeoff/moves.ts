import { findDesign } from '../scalp/design-table.ts';
import { type Design, fullDesign, isolatedIn, pairableWith, toDesign } from '../scalp/designs.ts';
import { type Montage, partnerOf } from '../scalp/montages.ts';
import type { ScoredSpace } from './measures.ts';

/** A step from one design to another. */
export interface Move {
  added: number[];
  removed: number[];
  design: Design;
  /** -1 where the space does not hold the result. */
  row: number;
}

export function moveBetween({ designs }: ScoredSpace, from: Design, design: Design): Move {
  const added = design.filter((electrode) => !from.includes(electrode));
  return {
    added,
    removed: from.filter((electrode) => !design.includes(electrode)),
    design,
    row: findDesign(designs, design),
  };
}

/** What is added or removed as one: an electrode, and in a symmetric space its mirror image too. */
export function mirrorGroupOf(montage: Montage, electrode: number): Design {
  return montage.kind === 'symmetric' ? toDesign([electrode, partnerOf(montage, electrode)]) : [electrode];
}

export function toggled(montage: Montage, design: Design, electrode: number): Design {
  const group = mirrorGroupOf(montage, electrode);
  return design.includes(electrode)
    ? design.filter((other) => !group.includes(other))
    : toDesign([...design, ...group]);
}

/** The design without its isolated electrodes. They make no channel, so in a bipolar space it detects just the same. */
export function coreOf(montage: Montage, design: Design): Design {
  const isolated = isolatedIn(montage, design);
  return design.filter((electrode) => !isolated.includes(electrode));
}

/** The scored move with the lowest key, if there is one. */
export function bestMove(moves: readonly Move[], key: (row: number) => number): Move | null {
  return moves
    .filter(({ row }) => row >= 0)
    .reduce<Move | null>((best, move) => (!best || key(move.row) < key(best.row) ? move : best), null);
}

/**
 * The working design that toggling an electrode leads to. One that would be isolated brings its best neighbour, and
 * one that leaves takes with it those that it isolates, or gives its place to another where that would leave nothing. Null where the space holds no such design.
 */
export function toggleOutcome(space: ScoredSpace, design: Design, electrode: number): Move | null {
  const { montage } = space;
  const next = toggled(montage, design, electrode);
  const lonely = isolatedIn(montage, next);
  const leaders = fullDesign(montage).filter((other) => !design.includes(other) && other !== electrode);
  const helpers =
    next.length < 2
      ? leaders.map((other) => mirrorGroupOf(montage, other))
      : lonely.includes(electrode)
        ? pairableWith(montage, electrode).map((other) => [other])
        : [[]];
  const moves = helpers.map((extra) => moveBetween(space, design, coreOf(montage, toDesign([...next, ...extra]))));
  return bestMove(
    moves.filter((move) => move.design.includes(electrode) !== design.includes(electrode)),
    (row) => -space.auc[row],
  );
}

/** The sets one move away, feasible or not: an electrode (or mirror pair) added, removed, or put elsewhere. */
export function oneMoveFrom(montage: Montage, design: Design): Design[] {
  const leaders = fullDesign(montage).filter((electrode) => mirrorGroupOf(montage, electrode)[0] === electrode);
  const toggle = (base: Design, inside: boolean): Design[] =>
    leaders
      .filter((electrode) => design.includes(electrode) === inside)
      .map((electrode) => toggled(montage, base, electrode));
  const shrunk = toggle(design, true);
  return [...shrunk, ...[design, ...shrunk].flatMap((base) => toggle(base, false))];
}

/** Those of them that are scored. */
export function neighboursOf(space: ScoredSpace, design: Design): Move[] {
  return oneMoveFrom(space.montage, design)
    .map((next) => moveBetween(space, design, next))
    .filter(({ row }) => row >= 0);
}
