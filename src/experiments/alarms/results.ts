import * as z from 'zod/mini';
import { count, interval, names, stored, type ValueOf } from '../../study/schemas.ts';

const spans = z.array(z.object({ onsetSeconds: z.number(), durationSeconds: z.number() }));

const inCohort = z
  .object({
    stepSeconds: z.number().check(z.gt(0)),
    recordings: z.array(
      z.object({
        subject: z.string(),
        /** Counted from 1 within the subject. */
        number: count,
        /** A path can name a patient, so only enough is kept to find the file again. */
        pathChecksum: z.int(),
        fold: count,
        split: z.enum(['validation', 'test']),
        durationSeconds: z.number(),
        seizures: spans,
        /** The unbroken stretches that have scores. */
        watched: spans,
      }),
    ),
    detectors: z
      .array(
        z.object({
          name: z.string(),
          electrodes: names,
          /** Set where its channels were drawn, and are not the study's own for these electrodes. */
          layout: z.optional(names),
          auc: z.nullable(interval),
          /** Whether any of its channels was interpolated. */
          estimated: z.optional(z.boolean()),
          /** `[recordings, watched stretches, steps]`. */
          scores: z.array(z.array(z.array(z.number()))),
        }),
      )
      .check(z.minLength(1)),
  })
  .check(
    z.refine(
      ({ recordings, detectors }) =>
        recordings.some(({ split }) => split === 'test') &&
        detectors.every(({ scores }) => recordings.every(({ watched }, i) => scores[i]?.length === watched.length)),
    ),
  );

/** The first cohort's, and those of each further one that was run, with the detectors that it can give. */
const alarms = z.safeExtend(inCohort, {
  further: z.optional(z.array(z.safeExtend(inCohort, { cohort: count, name: z.string() }))),
});

const rate = z.nullable(z.number());
const ladder = z.object({
  source: z.string(),
  simulated: z.boolean(),
  subjects: count,
  steps: count,
  /** A channel of the ladder, and the one that took its place. */
  standIns: z.array(names),
  rungs: z
    .array(
      z.object({
        size: count,
        ears: z.boolean(),
        way: z.enum(['keep-channels', 'drop-layers']),
        layers: count,
        channels: names,
        auc: interval,
        /** The AUC minus that of the same rung without ears. */
        earGain: z.nullable(interval),
        truePositiveRates: z.array(z.number()),
        events: z.object({
          referenceEvents: count,
          truePositives: count,
          falsePositives: count,
          sensitivity: rate,
          specificity: rate,
          precision: rate,
          f1: rate,
          falseAlarmsPerHour: rate,
          falseAlarmsPer24Hours: rate,
          medianDelaySeconds: rate,
          backgroundHours: z.number(),
        }),
      }),
    )
    .check(z.minLength(1)),
});

export const ALARMS = stored('alarms', alarms);
export type Alarms = ValueOf<typeof ALARMS>;

export const CNN_LSTM = stored('ladder', ladder);
export const EAR_CHANNELS = stored('earChannels', ladder);
export type Ladder = ValueOf<typeof CNN_LSTM>;
