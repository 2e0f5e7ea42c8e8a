import * as z from 'zod/mini';
import { BLOCK_UNITS } from '../../study/provenance.ts';
import { count, interval, names, positive, stored } from '../../study/schemas.ts';
import { MOST_FEATURES, MOST_NODES } from '../../trees/packed.ts';
import { FEATURES_PER_CHANNEL } from './detector/features.ts';
import { type Mode, MODES } from './detector/labels.ts';
import { MODELS } from './detector/search.ts';

const share = z.number().check(z.gte(0), z.lte(1));
const accuracies = { accuracy: share, accuracyLow: share, accuracyHigh: share, f1: share };
const scores = {
  ...accuracies,
  sensitivity: z.nullable(share),
  specificity: z.nullable(share),
  baselineAccuracy: share,
};

const detector = z.object({
  ...scores,
  modelBytes: count,
  budgetKb: positive,
  mode: z.enum(Object.keys(MODES) as Mode[]),
  channels: names.check(z.minLength(1)),
  rateHz: z.int().check(z.gte(16), z.lte(2 ** 20)),
  classNames: names.check(z.minLength(2), z.maxLength(256)),
  settings: z.object({
    model: z.enum(MODELS),
    candidates: count,
    minLeafExamples: count,
    treesPerOutput: z.int().check(z.gte(1)),
  }),
  seed: z.int(),
  data: z.object({ name: z.string(), simulated: z.boolean(), credit: z.string(), limits: names }),
  protocol: z.object({
    kind: z.enum(['cross-validation', 'holdout']),
    unit: z.enum(['subject', ...BLOCK_UNITS]),
    units: count,
  }),
  windows: count,
  /** For excerpts: the same method on blocks that are cut straight through the files, whatever their labels. */
  inFileOrder: z.nullable(z.object(accuracies)),
  folds: z.array(z.object({ windows: count, artifactShare: share, accuracy: share, modelBytes: count })),
  /** How many held-out answers there were for each label, and how many of them said artifact. */
  labels: z.array(z.object({ label: z.string(), count, flagged: count })),
  /** `modelBytes` is that of the largest of the folds' models. */
  curve: z.array(z.object({ budgetKb: positive, modelBytes: positive, ...accuracies })).check(z.minLength(1)),
  notes: names,
  forest: z.object({
    feature: z.array(count),
    threshold: z.array(z.number().check(z.gte(-3e38), z.lte(3e38))),
    left: z.array(count),
    right: z.array(count),
  }),
});

export type ArtifactDetector = z.infer<typeof detector>;

export const outputsOf = ({ mode, channels }: Pick<ArtifactDetector, 'mode' | 'channels'>): number =>
  MODES[mode].byChannel ? channels.length : 1;

/** The exported C trusts its arrays, so every walk must stay within them and end. */
function isSound(own: ArtifactDetector): boolean {
  const { feature, threshold, left, right } = own.forest;
  const [nodes, features] = [feature.length, own.channels.length * FEATURES_PER_CHANNEL];
  const isBelow = (child: number, node: number): boolean => child > node && child < nodes;
  return (
    features <= MOST_FEATURES &&
    nodes <= MOST_NODES &&
    nodes >= outputsOf(own) * own.settings.treesPerOutput &&
    [threshold, left, right].every(({ length }) => length === nodes) &&
    feature.every(
      (column, node) =>
        column < features &&
        (left[node] === 0
          ? right[node] < own.classNames.length
          : isBelow(left[node], node) && isBelow(right[node], node)),
    )
  );
}

const vetoRow = z.object({
  /** So many flagged seconds in a window hold its alarm back. */
  flaggedSeconds: z.nullable(count),
  falseAlarms: count,
  missedSeizures: count,
  medianDelaySeconds: z.nullable(z.number()),
  /** Against no veto, as the mean over the subjects. */
  falseAlarmsPerHourChange: z.nullable(interval),
  missedShareChange: z.nullable(interval),
});

const veto = z.object({
  simulated: z.literal(true),
  electrodes: names,
  channels: names,
  focus: z.string(),
  subjects: count,
  hours: positive,
  seizures: count,
  artifacts: count,
  windowSeconds: positive,
  budgetKb: positive,
  /** The same subjects and artifacts, with seizures of another size in each. The first row has no veto. */
  cohorts: z
    .array(z.object({ seizureUv: positive, detector: z.object(scores), rows: z.array(vetoRow) }))
    .check(z.minLength(1)),
});

export type ArtifactVeto = z.infer<typeof veto>;

export const DETECTOR = stored('artifactDetector', detector.check(z.refine(isSound)));
export const VETO = stored('artifactVeto', veto);
