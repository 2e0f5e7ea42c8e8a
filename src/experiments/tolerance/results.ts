import * as z from 'zod/mini';
import { channelNamesOf, designNamed } from '../../scalp/designs.ts';
import { isDrawn, isSameLayout, readsTheSame } from '../../scalp/layout.ts';
import { count, interval, names, positive, stored } from '../../study/schemas.ts';
import type { Study } from '../../study/study.ts';

/** The AUC that a budget may cost. */
export const MOST_LOSS = 0.02;

/** Bits are swept at this range, and hum at this frequency. */
export const SWEPT_RANGE_UV = 800;
export const SWEPT_MAINS_HZ = 50;

export const SWEEPS = ['noise', 'drift', 'hum', 'bits', 'range', 'rate', 'highpass'] as const;
export const SLIPS = ['forwards', 'backwards', 'leftwards', 'rightwards'] as const;
export type Sweep = (typeof SWEEPS)[number];
export type Direction = (typeof SLIPS)[number];

/** The study's own models, and the same after a short training on each kind of damaged signal. */
export const DETECTORS = ['asIs', 'trained'] as const;
export type Detector = (typeof DETECTORS)[number];

const point = z.object({
  level: positive,
  /** The AUC that each detector loses against its own on undamaged signals, paired over people. */
  asIs: interval,
  trained: interval,
  /** Set where a slip is estimated: the lowest fidelity among its channels. */
  fidelity: z.optional(z.number()),
});

/** Its points run from the mildest. A slip's end where the recordings cannot tell. */
const curve = z.object({ id: z.enum([...SWEEPS, ...SLIPS]), points: z.array(point) });

const limits = z.object({
  noiseUv: positive,
  bits: count,
  rangeUv: positive,
  rateHz: positive,
  /** 0 if even the smallest slip may lose too much, and null if the recordings cannot tell. */
  slipMm: z.nullable(z.number()),
});

const outcome = z.object({
  /** On undamaged signals, in the windows that the budget used. */
  auc: interval,
  limits,
  /** The loss with all of the limits at once, and the slip in its worst direction. */
  together: interval,
});

const budget = z.object({
  layout: names,
  channels: names,
  /** Those of them that were not recorded, even in their place. */
  estimatedChannels: names,
  /** Those in which it was measured. Each loss is the largest among them. */
  cohorts: z.optional(names),
  /** Set where the study has other cohorts, which lack the channels or were not given. */
  leavesCohortsOut: z.optional(z.literal(true)),
  people: count,
  windows: count,
  curves: z.array(curve),
  asIs: outcome,
  trained: outcome,
});

export type Point = z.infer<typeof point>;
export type Curve = z.infer<typeof curve>;
export type Limits = z.infer<typeof limits>;
export type Budget = z.infer<typeof budget>;

/** The latest budgets come first. */
export const TOLERANCE = stored(
  'tolerance',
  z.object({ cohort: z.string(), budgets: z.array(budget).check(z.minLength(1)) }),
);

/** The budget of a layout, given as its electrodes or as its channels. Null if the study holds none. */
export function budgetFor(study: Pick<Study, 'montage' | 'results'>, layout: readonly string[]): Budget | null {
  const { montage } = study;
  const budgets = TOLERANCE.of(study)?.budgets ?? [];
  const design = isDrawn(layout) ? null : designNamed(montage, layout);
  const channels = design ? channelNamesOf(montage, design) : layout;
  return (
    budgets.find((own) => isSameLayout(own.layout, layout)) ??
    budgets.find(
      (own) => (design || channels.every((name) => isDrawn([name]))) && readsTheSame(montage, own.channels, channels),
    ) ??
    null
  );
}
