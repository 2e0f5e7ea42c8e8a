import { type Design, fullDesign, isFeasible, isolatedIn, pairableWith, toDesign } from '../../scalp/designs.ts';
import type { Montage } from '../../scalp/montages.ts';
import { drawDesign } from '../../stats/design-sampling.ts';
import { pick, type Random, randomIndex } from '../../stats/random.ts';
import { bestOfSize, type Evaluate, type SearchResult, type Visit, visitor } from './search.ts';

const POPULATION = 20;
const GENERATIONS = 20;
const MOST_TRIES = 50;

const objectives = [({ auc }: Visit): number => -auc, ({ design }: Visit): number => design.length];
const dominates = (a: Visit, b: Visit): boolean =>
  objectives.every((of) => of(a) <= of(b)) && objectives.some((of) => of(a) < of(b));

/** A front with its loneliest members first: the crowding distance of Deb et al. (2002, section III-B). */
function byCrowding(front: Visit[]): Visit[] {
  const room = new Map(front.map((member) => [member, 0]));
  for (const of of objectives) {
    const sorted = front.toSorted((a, b) => of(a) - of(b));
    const span = of(sorted.at(-1)!) - of(sorted[0]) || 1;
    sorted.forEach((member, i) => {
      const gap = i === 0 || i === sorted.length - 1 ? sorted.length : (of(sorted[i + 1]) - of(sorted[i - 1])) / span;
      room.set(member, room.get(member)! + gap);
    });
  }
  return front.toSorted((a, b) => room.get(b)! - room.get(a)!);
}

/** Fittest first: front by front, and within a front by crowding. */
export function sortByFitness(members: readonly Visit[]): Visit[] {
  if (members.length === 0) return [];
  const front = members.filter((member) => !members.some((other) => dominates(other, member)));
  return [...byCrowding(front), ...sortByFitness(members.filter((member) => !front.includes(member)))];
}

/** Uniform crossover and one expected flip. An electrode left isolated is dropped or given a companion, by a coin. */
function breed(random: Random, montage: Montage, parents: Design[]): Design {
  const all = fullDesign(montage);
  const child = all.filter((electrode) => pick(random, parents).includes(electrode) !== random() < 1 / all.length);
  const helped = toDesign([
    ...child,
    ...isolatedIn(montage, child).flatMap((electrode) =>
      random() < 0.5 ? [pick(random, pairableWith(montage, electrode))] : [],
    ),
  ]);
  const isolated = isolatedIn(montage, helped);
  return helped.filter((electrode) => !isolated.includes(electrode));
}

/** NSGA-II (Deb et al. 2002) for a high AUC with few electrodes. The first generation is spread over `startSizes`. */
export async function nsga2(
  montage: Montage,
  evaluate: Evaluate,
  startSizes: readonly number[],
  random: Random,
): Promise<SearchResult> {
  const { visit, visits } = visitor(evaluate);
  const first = Array.from({ length: POPULATION }, (_, i) =>
    drawDesign(random, montage, startSizes[i % startSizes.length]),
  );
  let population = sortByFitness([...new Set(await visit(first))]);
  for (let generation = 1; generation < GENERATIONS && population.length > 0; generation++) {
    // The population is in order of fitness, so the lower index wins a binary tournament.
    const parent = (): Design =>
      population[Math.min(randomIndex(random, population.length), randomIndex(random, population.length))].design;
    const children = new Map<string, Design>();
    for (let tries = 0; children.size < POPULATION && tries < MOST_TRIES * POPULATION; tries++) {
      const child = breed(random, montage, [parent(), parent()]);
      if (isFeasible(montage, child) && !population.some(({ design }) => design.join() === child.join()))
        children.set(child.join(), child);
    }
    population = sortByFitness([...population, ...(await visit([...children.values()]))]).slice(0, POPULATION);
  }
  const sizes = [...new Set(population.map(({ design }) => design.length))].sort((a, b) => a - b);
  return { visits: visits(), path: sizes.flatMap((size) => bestOfSize(population, size, 1)) };
}
