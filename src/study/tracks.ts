// What a study keeps so that it can count any layout's alarms without its recordings. See docs/detector.md.

import { sum } from 'd3-array';
import * as z from 'zod/mini';
import { count, names, numbers, positive } from './schemas.ts';

export const STEP_SECONDS = 2;
/** A device's rate, where no recording or front end names one. */
export const USUAL_RATE_HZ = 256;

const spans = z.array(z.object({ onsetSeconds: z.number(), durationSeconds: z.number() }));

/** An unbroken run of scores. It starts with the last step of its first window, and its events are timed from there. */
const stretch = z.object({ person: count, fold: count, steps: count, events: spans });

const source = z.object({
  /** A cohort of the study, its background, or the cohorts' events added onto that background. */
  kind: z.enum(['cohort', 'background', 'added']),
  cohort: z.optional(count),
  name: z.string(),
  channels: names.check(z.minLength(1)),
  stretches: z.array(stretch),
});

export const tracksSchema = z.object({
  stepSeconds: z.literal(STEP_SECONDS),
  /** That of most of the first cohort's recordings. */
  rateHz: positive,
  /** For each fold's model and each column that is kept, an output is `low + step * level`. */
  scales: z.array(z.object({ low: numbers, step: numbers })),
  sources: z.array(source),
});

export type Stretch = z.infer<typeof stretch>;
export type Source = z.infer<typeof source>;

/** The held-out models' output for each channel, at every step of the recordings. */
export interface Tracks extends z.infer<typeof tracksSchema> {
  /** For each source, `[channels, columns, steps]`. */
  levels: Uint8Array[];
}

export const stepsOf = ({ stretches }: Pick<Source, 'stretches'>): number => sum(stretches, ({ steps }) => steps);

export const foldsOfSteps = ({ stretches }: Pick<Source, 'stretches'>): number[] =>
  stretches.flatMap(({ fold, steps }) => Array<number>(steps).fill(fold));
