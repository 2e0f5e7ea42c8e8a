import { type Design, fullDesign, isFeasible, toDesign } from '../../scalp/designs.ts';
import { type Montage, partnerOf } from '../../scalp/montages.ts';

/** The AUC of each design, by retraining or by looking it up. NaN for one that has no score. */
export type Evaluate = (designs: Design[]) => Promise<number[]>;

export interface Visit {
  design: Design;
  auc: number;
}

export interface SearchResult {
  /** Every design that was evaluated, once, in order. */
  visits: Visit[];
  /** What the search holds to be the best at each size that it reached, in the order in which it would report them. */
  path: Visit[];
}

/** Evaluates each design once, and keeps the list. */
export function visitor(evaluate: Evaluate): { visit(designs: Design[]): Promise<Visit[]>; visits(): Visit[] } {
  const known = new Map<string, Visit>();
  const scored = ({ auc }: Visit): boolean => !Number.isNaN(auc);
  return {
    async visit(designs) {
      const fresh = [...new Map(designs.map((design) => [design.join(), design])).values()].filter(
        (design) => !known.has(design.join()),
      );
      (await evaluate(fresh)).forEach((auc, i) => known.set(fresh[i].join(), { design: fresh[i], auc }));
      return designs.map((design) => known.get(design.join())!).filter(scored);
    },
    visits: () => [...known.values()].filter(scored),
  };
}

/** The best visits of one size. Of equals, the earlier wins. */
export function bestOfSize(visits: readonly Visit[], size: number, count: number): Visit[] {
  return visits
    .filter(({ design }) => design.length === size)
    .sort((a, b) => b.auc - a.auc)
    .slice(0, count);
}

/** The sets that a search may add or remove at once: an electrode, or two that make a channel or a mirror pair. */
export function stepsIn(montage: Montage): Design[] {
  const singles = fullDesign(montage).map((electrode) => [electrode]);
  const pairs =
    montage.kind === 'bipolar'
      ? montage.channels.map(({ electrodes }) => electrodes)
      : singles.map(([electrode]) => [electrode, partnerOf(montage, electrode)]);
  return [...singles, ...pairs.map(toDesign)].filter(
    (step, i, all) => all.findIndex((other) => other.join() === step.join()) === i,
  );
}

export function feasibleAmong(montage: Montage, designs: Design[], size: number): Design[] {
  return designs.filter((design) => design.length === size && isFeasible(montage, design));
}
