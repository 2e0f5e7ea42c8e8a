import * as z from 'zod/mini';
import { encoderFields, provenanceSchema } from '../provenance.ts';
import { count, names, numbers, ownSites, positive, size } from '../schemas.ts';

export const FORMAT = 'electrode-studio-study';
/** Version 2 only adds to version 1, in ways that the first release would misread. */
export const FORMAT_VERSION = 2;

const scoreSet = z.object({
  subjects: z.array(z.object({ id: z.string(), positives: count, negatives: count })).check(z.minLength(1)),
  bySubject: z.boolean(),
  cohorts: z.optional(
    z.object({
      subjectCounts: z.array(size),
      references: z.array(z.object({ size, means: numbers, deviations: numbers, changes: numbers })),
    }),
  ),
});

/** The `study.json` of a study file. Keys that it does not know are ignored. */
export const manifestSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal([1, FORMAT_VERSION]),
  name: z.string(),
  provenance: provenanceSchema,
  montage: z.object({
    id: z.string(),
    kind: z.enum(['bipolar', 'symmetric']),
    electrodes: names.check(z.minLength(2)),
    channels: z.array(z.object({ name: z.string(), electrodes: z.array(count).check(z.minLength(1), z.maxLength(2)) })),
    sites: z.optional(ownSites),
  }),
  designCount: z.int().check(z.gte(1)),
  coverage: z.array(z.object({ size, scored: count, feasible: positive })),
  addedRows: z._default(z.array(count), []),
  scores: scoreSet,
  validationScores: z.nullable(scoreSet),
  models: z.array(
    z.object({
      fold: count,
      size: z.nullable(size),
      shape: z.object({ ...encoderFields, tokens: size, inputs: size, centres: z.optional(size) }),
      losses: z.array(z.number()),
      supportCounts: z.tuple([size, size]),
    }),
  ),
});

export type Manifest = z.infer<typeof manifestSchema>;
