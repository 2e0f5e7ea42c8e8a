import * as z from 'zod/mini';
import { BLOCK_UNITS } from '../plan/protocol.ts';

export const FORMAT = 'electrode-studio-study';
export const FORMAT_VERSION = 1;

const count = z.int().check(z.gte(0));
const size = z.int().check(z.gte(1), z.lte(65536));
const positive = z.number().check(z.gt(0));
const strings = z.array(z.string());
const bands = z.array(z.readonly(z.tuple([z.number().check(z.gte(0)), positive])));
const encoder = {
  tokenHidden: z.int().check(z.gte(0), z.lte(65536)),
  width: size,
  layers: z.int().check(z.gte(1), z.lte(64)),
  heads: size,
  feedForward: size,
  outputs: size,
  activation: z.enum(['relu', 'gelu']),
  absent: z.enum(['omit', 'mask']),
};
const engine = z.enum(['webgpu', 'wasm']);

const source = { name: z.string(), simulated: z.boolean(), credit: z.string(), limits: strings };

const provenance = z.object({
  task: z.object({
    id: z.string(),
    name: z.string(),
    classNames: z.tuple([z.string(), z.string()]),
    rule: z.object({ positive: strings, negative: strings, restIsNegative: z.boolean() }),
  }),
  data: z.object({
    ...source,
    recordings: count,
    recordingsLeftOut: count,
    hours: z.number(),
  }),
  protocol: z.object({
    kind: z.enum(['cross-validation', 'holdout', 'applied']),
    unit: z.optional(z.enum(BLOCK_UNITS)),
    folds: z.array(z.object({ train: strings, validation: strings, test: strings })),
  }),
  prototypes: z.discriminatedUnion('from', [
    z.object({ from: z.literal('training') }),
    z.object({ from: z.literal('first-recording') }),
    z.object({ from: z.literal('first-windows'), perClass: size }),
  ]),
  /** Where the models of an applied study come from. */
  trainedOn: z.nullable(z.object(source)),
  features: z.object({
    kind: z.enum(['band-powers', 'hemisphere-contrast', 'stft']),
    windowSeconds: positive,
    bandsHz: bands,
    broadBandsHz: bands,
  }),
  preset: z.string(),
  training: z.object({
    encoder: z.object(encoder),
    episodes: count,
    earlyStopping: z.nullable(z.object({ epochEpisodes: size, patience: size })),
    modelPerSize: z.boolean(),
    dropout: z.number().check(z.gte(0), z.lt(1)),
    learningRate: positive,
    initialSpread: positive,
    sizeExponent: z.number(),
    inputNoise: z.number().check(z.gte(0)),
    shots: size,
    scoringShots: size,
    meanSupport: z.boolean(),
  }),
  seed: z.int(),
  maxWindowsPerClass: count,
  engines: z.object({
    training: z.array(engine),
    scoring: z.array(engine),
    /** How far the WebGPU kernel's logits were from WebAssembly's in the check before it was trusted. */
    webGpuLogitDifference: z.nullable(z.number()),
  }),
  notes: strings,
  appVersion: z.string(),
});

export type Provenance = z.infer<typeof provenance>;

const scoreSet = z.object({
  subjects: z.array(z.object({ id: z.string(), positives: count, negatives: count })).check(z.minLength(1)),
  bySubject: z.boolean(),
});

/** The `study.json` of a study file. Keys that it does not know are ignored. */
export const manifestSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(FORMAT_VERSION),
  name: z.string(),
  provenance,
  montage: z.object({
    id: z.string(),
    kind: z.enum(['bipolar', 'symmetric']),
    electrodes: strings.check(z.minLength(2)),
    channels: z.array(z.object({ name: z.string(), electrodes: z.array(count).check(z.minLength(1), z.maxLength(2)) })),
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
      shape: z.object({ ...encoder, tokens: size, inputs: size }),
      losses: z.array(z.number()),
      supportCounts: z.tuple([size, size]),
    }),
  ),
});

export type Manifest = z.infer<typeof manifestSchema>;
