import { findDesign } from '../../scalp/design-table.ts';
import { seededRandom } from '../../stats/random.ts';
import { spaceOf, type Study } from '../../study/study.ts';
import { backwardSearch, forwardSearch } from './greedy.ts';
import { nsga2 } from './nsga2.ts';
import type { Evaluate } from './search.ts';

export interface SearchPath {
  method: 'SFS' | 'SBS' | 'NSGA-II';
  /** The design that it holds best at each size that it reached. */
  rows: number[];
  designsSeen: number;
}

/** The searches, run on the study's own scores in place of retraining. They can only walk where the study has scores. */
export async function searchPaths(study: Study): Promise<SearchPath[]> {
  const { montage, designs, auc } = spaceOf(study);
  const lookUp: Evaluate = async (asked) => asked.map((design) => auc[findDesign(designs, design)] ?? NaN);
  const sizes = study.coverage.filter(({ scored, feasible }) => scored === feasible).map(({ size }) => size);
  if (sizes.length === 0) return [];
  const found = [
    ['SFS', await forwardSearch(montage, lookUp, sizes.at(-1)!)],
    ['SBS', await backwardSearch(montage, lookUp, 2)],
    ['NSGA-II', await nsga2(montage, lookUp, sizes.slice(0, 11), seededRandom(study.provenance.seed, 'paths'))],
  ] as const;
  return found
    .map(([method, { path, visits }]) => ({
      method,
      rows: path.map(({ design }) => findDesign(designs, design)),
      designsSeen: visits.length,
    }))
    .filter(({ rows }) => rows.length > 1);
}
