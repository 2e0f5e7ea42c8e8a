import * as z from 'zod/mini';
import { interval, names, numbers, stored, type ValueOf } from '../../study/schemas.ts';

/** How many of the study's windows a ranking read. */
const windows = z.object({ used: z.int(), available: z.int() });

/** Of a pair study, the electrodes that were ranked, each against the recorded reference. */
const electrodes = z.optional(names);

/** Lists by channel are in the order of `rankedMontage`. */
export const FOREST_RANKING = stored(
  'forestRanking',
  z.object({
    windows,
    electrodes,
    importance: numbers,
    /** Forests on some of the channels, each chosen without the subjects that score it. The first has all channels. */
    kept: z.array(z.object({ name: z.string(), auc: interval, difference: interval })).check(z.minLength(1)),
    /** What each of a patient's AUCs is of. The first is all channels. */
    patientSets: names,
    /** `auc` is null for someone whose recordings do not fall into two halves with both classes. */
    patients: z.array(z.object({ id: z.string(), importance: numbers, auc: z.nullable(numbers) })),
  }),
);
export type ForestRanking = ValueOf<typeof FOREST_RANKING>;

export const EEGNET_RANKING = stored('eegnetRanking', z.object({ windows, electrodes, auc: z.array(interval) }));
export type EegnetRanking = ValueOf<typeof EEGNET_RANKING>;

export const SINGLE_PATIENTS = stored(
  'singlePatients',
  z.array(
    z.object({
      size: z.int(),
      patients: z.array(
        z.object({
          id: z.string(),
          /** Seizures, or whatever else the task detects. */
          events: z.int(),
          /** The best design on all of their windows. It has no score, as none are left to give one. */
          design: names,
          /** Of the design chosen on one half, on the other half; the mean of both ways. */
          ownAuc: z.number(),
          cohortDesign: names,
          cohortAuc: z.number(),
        }),
      ),
    }),
  ),
);
export type PatientDesigns = ValueOf<typeof SINGLE_PATIENTS>;
