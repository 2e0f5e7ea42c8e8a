import * as z from 'zod/mini';
import { interval, stored, type ValueOf } from '../../study/schemas.ts';

export const SEARCH_METHODS = ['SFS', 'SBS', 'NSGA-II', 'Random-K', 'All combinations', 'FETCH'] as const;
const SEARCH_TITLES: Record<string, string | undefined> = {
  SFS: 'Add the best (SFS)',
  SBS: 'Drop the worst (SBS)',
  'NSGA-II': 'Breed (NSGA-II)',
  'Random-K': 'Try at random',
  FETCH: 'One model (FETCH)',
};

/** What a search does, for those who do not know its name. */
export const searchTitle = (method: string): string => SEARCH_TITLES[method] ?? method;

export const SEARCH_SETTINGS = { sizes: [2, 4, 8], picks: 5, randomDesigns: 100, affordableDesigns: 250 };

export const SEARCHES = stored(
  'searches',
  z.object({
    splits: z.int(),
    cells: z.array(
      z.object({
        method: z.enum(SEARCH_METHODS),
        size: z.int(),
        /** The mean test AUC of the picks. Null where the method was not run, or found no design of this size. */
        auc: z.nullable(interval),
        /** That minus FETCH's. */
        difference: z.nullable(interval),
        /** For one split, on one core. */
        models: z.number(),
        seconds: z.number(),
        extrapolated: z.boolean(),
      }),
    ),
  }),
);
export type Searches = ValueOf<typeof SEARCHES>;
