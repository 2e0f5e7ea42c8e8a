// The parts from which the schemas of stored things are made.

import * as z from 'zod/mini';
import { MOST_SITES, readSiteName } from '../scalp/electrodes.ts';

export const count = z.int().check(z.gte(0));
export const size = z.int().check(z.gte(1), z.lte(65536));
export const positive = z.number().check(z.gt(0));
export const names = z.array(z.string());
export const numbers = z.array(z.number());
export const interval = z.object({ value: z.number(), low: z.number(), high: z.number() });

const cm = z.number().check(z.gte(-20), z.lte(20));
const flat = z.number().check(z.gte(-2), z.lte(2));
/** Users choose these names, and links, selectors and exports rely on the few signs that `readSiteName` allows. */
export const siteName = z.string().check(z.refine((name) => readSiteName(name) === name));
export const ownSites = z.array(z.object({ name: siteName, xCm: cm, yCm: cm, zCm: cm, mapX: flat, mapY: flat })).check(
  z.minLength(1),
  z.maxLength(MOST_SITES),
  z.refine((sites) => new Set(sites.map(({ name }) => name)).size === sites.length),
);

/** Something that a study can hold beyond its scores, as one JSON part of its file. */
export interface Stored<Value = unknown> {
  key: string;
  schema: z.ZodMiniType<Value>;
  of(study: { results: Record<string, unknown> }): Value | null;
}

export function stored<Value>(key: string, schema: z.ZodMiniType<Value>): Stored<Value> {
  return { key, schema, of: ({ results }) => (results[key] as Value | undefined) ?? null };
}

export type ValueOf<Kind> = Kind extends Stored<infer Value> ? Value : never;

export const ROC = stored(
  'roc',
  z.array(z.object({ name: z.string(), electrodes: names, truePositiveRates: numbers })),
);

/** For each of several cohorts, how a model that was trained on the others alone does on it. */
export const LEFT_OUT = stored(
  'leftOut',
  z.array(
    z.object({
      cohort: z.string(),
      /** The largest design that all cohorts recorded, its AUC under that model, and its AUC under the study's own. */
      electrodes: names,
      auc: interval,
      ownAuc: interval,
      /** Between that model's order of designs here and the study's order in the other cohorts. */
      agreement: z.array(z.object({ size, designs: count, spearman: z.nullable(z.number()) })),
    }),
  ),
);
