import * as z from 'zod/mini';
import type { Study } from '../study/study.ts';
import { ALARM_SCHEMAS } from './alarms/schemas.ts';
import { ARTIFACT_SCHEMAS } from './artifacts/schemas.ts';
import { ONE_CLASS_SCHEMAS } from './one-class/schemas.ts';
import { RANKING_SCHEMAS } from './rankings/schemas.ts';

const names = z.array(z.string());
const numbers = z.array(z.number());
const interval = z.object({ value: z.number(), low: z.number(), high: z.number() });

export const SEARCH_METHODS = ['SFS', 'SBS', 'NSGA-II', 'Random-K', 'All combinations', 'FETCH'] as const;

/** What a study can hold beyond its scores, each as one JSON part of its file. docs/study-format.md describes them. */
const SCHEMAS = {
  ...RANKING_SCHEMAS,
  ...ALARM_SCHEMAS,
  ...ARTIFACT_SCHEMAS,
  ...ONE_CLASS_SCHEMAS,
  roc: z.array(z.object({ name: z.string(), electrodes: names, truePositiveRates: numbers })),
  rankPreservation: z.array(
    z.object({
      size: z.int(),
      designs: z.array(names),
      fetchAuc: numbers,
      /** `[seeds, designs]`. */
      retrainedAuc: z.array(numbers).check(z.minLength(2)),
    }),
  ),
  searches: z.object({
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
  paperModel: z.array(z.object({ size: z.int(), designs: z.array(names), auc: z.array(interval), episodes: numbers })),
  retrained: z.array(
    z.object({
      electrodes: names,
      auc: interval,
      /** That minus the study's own AUC for the design. */
      difference: interval,
      /** One for each fold, with the weights by name. */
      models: z.array(z.object({ tokens: numbers, weights: z.record(z.string(), numbers), head: numbers })),
    }),
  ),
};

export type Results = { [Key in keyof typeof SCHEMAS]: z.infer<(typeof SCHEMAS)[Key]> };

export function resultOf<Key extends keyof Results>(study: Study, key: Key): Results[Key] | null {
  return (study.results[key] as Results[Key] | undefined) ?? null;
}

/** A result from a later release, which this one does not know, is kept as it is. */
export function isValidResult(key: string, value: unknown): boolean {
  return !Object.hasOwn(SCHEMAS, key) || SCHEMAS[key as keyof Results].safeParse(value).success;
}
