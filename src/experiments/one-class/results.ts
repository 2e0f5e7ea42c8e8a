import * as z from 'zod/mini';
import { hasPosition } from '../../scalp/montages.ts';
import { count, names, ownSites, stored, type ValueOf } from '../../study/schemas.ts';
import { FOLDS, METHODS } from './detectors/protocol.ts';
import { electrodesOf } from './setups.ts';

/** Every fold tests windows of both classes. */
const confusion = z
  .tuple([count, count, count, count])
  .check(z.refine(([tp, fn, fp, tn]) => tp + fn > 0 && fp + tn > 0));

const detector = z.object({
  method: z.enum(METHODS),
  /** The one class that the model saw, as an index into the task's class names, or null for both. */
  trainedOn: z.literal([0, 1, null]),
  /** For each subject, the mean over the folds. */
  auc: z.array(z.number()),
  /** `[subjects, folds]`. */
  confusions: z.array(z.array(confusion).check(z.length(FOLDS))),
});

const setup = z.object({
  name: z.string(),
  channels: names.check(z.minLength(1)),
  fromPaper: z.boolean(),
  detectors: z.array(detector),
});

function isComplete({ detectors }: z.infer<typeof setup>, subjects: number): boolean {
  const has = (method: string, label: number): boolean =>
    detectors.some((own) => own.method === method && (own.trainedOn ?? label) === label);
  return (
    subjects > 0 &&
    METHODS.every((method) => has(method, 0) && has(method, 1)) &&
    detectors.every(({ auc, confusions }) => auc.length === subjects && confusions.length === subjects)
  );
}

export const ONE_CLASS = stored(
  'oneClass',
  z
    .object({
      subjects: z.array(z.string()),
      /** Those with too few windows of a class. */
      subjectsLeftOut: z.array(z.string()),
      /** Of the subjects that were scored. */
      windows: z.object({ used: count, available: count }),
      /** What further set-ups can be made of. */
      electrodes: names,
      /** The positions that do not come from the 10-5 system. */
      sites: z.optional(ownSites),
      /** The electrode in the place of the paper's reference, where its set-ups were asked for. */
      mastoid: z.nullable(z.string()),
      setups: z.array(setup),
      /** The paper's set-ups that the recordings cannot score. */
      unscored: z.array(z.object({ name: z.string(), reason: z.string() })),
    })
    .check(
      z.refine(({ setups, subjects }) => setups.every((own) => isComplete(own, subjects.length))),
      z.refine(({ setups, electrodes, mastoid, sites }) =>
        [...electrodes, ...(mastoid === null ? [] : [mastoid]), ...setups.flatMap(electrodesOf)].every((name) =>
          hasPosition({ sites }, name),
        ),
      ),
    ),
);
export type OneClass = ValueOf<typeof ONE_CLASS>;
