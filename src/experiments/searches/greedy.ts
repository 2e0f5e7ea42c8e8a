import { type Design, fullDesign, toDesign } from '../../scalp/designs.ts';
import type { Montage } from '../../scalp/montages.ts';
import { designsOfSize } from '../../scalp/spaces.ts';
import { bestOfSize, type Evaluate, feasibleAmong, type SearchResult, stepsIn, type Visit, visitor } from './search.ts';

/**
 * Keeps the best design of each size in turn. A single electrode often cannot come or go without leaving one isolated,
 * so a size is reached from the best of both of the two sizes before it.
 */
async function walk(
  montage: Montage,
  evaluate: Evaluate,
  start: Design[],
  sizes: number[],
  change: (design: Design, step: Design) => Design,
): Promise<SearchResult> {
  const { visit, visits } = visitor(evaluate);
  const steps = stepsIn(montage);
  const path: Visit[] = [];
  for (const size of sizes) {
    const reachable = path.slice(-2).flatMap(({ design }) => steps.map((step) => change(design, step)));
    path.push(...bestOfSize(await visit(size === sizes[0] ? start : feasibleAmong(montage, reachable, size)), size, 1));
  }
  return { visits: visits(), path };
}

const sizesBetween = (from: number, to: number): number[] =>
  Array.from({ length: Math.abs(to - from) + 1 }, (_, i) => from + i * Math.sign(to - from));

/** Sequential forward selection (SFS), from the best pair up to `largest` electrodes. */
export function forwardSearch(montage: Montage, evaluate: Evaluate, largest: number): Promise<SearchResult> {
  return walk(montage, evaluate, [...designsOfSize(montage, 2)], sizesBetween(2, largest), (design, step) =>
    toDesign([...design, ...step]),
  );
}

/** Sequential backward selection (SBS), from the full cap down to `smallest` electrodes. */
export function backwardSearch(montage: Montage, evaluate: Evaluate, smallest: number): Promise<SearchResult> {
  const remove = (design: Design, step: Design): Design => design.filter((electrode) => !step.includes(electrode));
  return walk(montage, evaluate, [fullDesign(montage)], sizesBetween(montage.electrodes.length, smallest), remove);
}
