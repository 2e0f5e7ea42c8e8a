import * as z from 'zod/mini';
import { count, interval, positive, stored } from '../../study/schemas.ts';

const rho = z.nullable(z.number());

export const MAX_HZ = stored(
  'maxHz',
  z.object({
    maxHz: positive,
    sizes: z.array(
      z.object({
        size: z.int(),
        designs: count,
        /** The designs' mean AUC from all frequencies, and what the limit adds to it. */
        auc: interval,
        change: interval,
        /** Between the two orders, and for comparison between two seeds with all frequencies. */
        spearman: rho,
        seedSpearman: rho,
      }),
    ),
  }),
);

/** Above this, the scalp shows more muscle than brain. */
export const MUSCLE_HZ = 30;
