import { groups } from 'd3-array';
import { type Levels, levelsOf, meanLevels } from '../../model/levels.ts';
import type { KeptCovariance, Pass, SweepJob } from '../job.ts';

/** What one pair model scores. Its passes share a covariance, and each has its own prototypes. */
export interface PairFold {
  tokens: number;
  width: number;
  spread: Levels | KeptCovariance;
  passes: { queries: Levels; prototypesOf(token: number): ArrayLike<number>[] }[];
}

/** A token's two prototypes, from the mean windows that a trained model keeps, or from windows of each class. */
export function prototypesFrom(
  support: Float32Array | Levels[],
  width: number,
): PairFold['passes'][number]['prototypesOf'] {
  if (Array.isArray(support)) return (token) => support.map((own) => meanLevels(own.of(token), width));
  return (token) =>
    [token * width, support.length / 2 + token * width].map((first) => support.subarray(first, first + width));
}

/** The passes of one model lie together, so the queries keep their order. */
export function pairFoldsOf({ windows, passes }: Pick<SweepJob, 'windows' | 'passes'>): PairFold[] {
  return groups(passes, ({ model }) => model).map(([model, own]) => {
    const { tokens, width } = model.shape;
    const levels = (chosen: number[]): Levels => levelsOf(model, windows, chosen);
    const passOf = ({ support, queries }: Pass): PairFold['passes'][number] => ({
      queries: levels(queries),
      prototypesOf: prototypesFrom(Array.isArray(support) ? support.map(levels) : support.embeddings, width),
    });
    const spread = own[0].spread!;
    return { tokens, width, spread: Array.isArray(spread) ? levels(spread) : spread, passes: own.map(passOf) };
  });
}
