// A budget in words, and its curves as data to draw.

import { type Answer, figure } from '../../study/query/answers.ts';
import { type ResultTable, tableOf } from '../../study/query/table.ts';
import type { Interval } from '../../stats/intervals.ts';
import { unitsOf } from '../../study/provenance.ts';
import type { ValueOf } from '../../study/schemas.ts';
import type { Study } from '../../study/study.ts';
import { listOf } from '../../study/words.ts';
import { pointsWithin } from './limits.ts';
import {
  type Budget,
  type Curve,
  type Detector,
  DETECTORS,
  MOST_LOSS,
  SLIPS,
  SWEPT_MAINS_HZ,
  SWEPT_RANGE_UV,
  type TOLERANCE,
} from './results.ts';

export const DETECTOR_NAMES: Record<Detector, string> = { asIs: 'As it is', trained: 'Trained on such signals' };

const AXES: Record<Curve['id'], [title: string, unit: string]> = {
  noise: ['Electrode noise', 'µV rms'],
  drift: ['Dry-electrode drift', 'µV rms'],
  hum: [`Hum at ${SWEPT_MAINS_HZ} Hz`, 'µV rms'],
  bits: [`Bits at ±${SWEPT_RANGE_UV} µV`, 'bits'],
  range: ['Range (±)', 'µV'],
  rate: ['Sampling rate', 'Hz'],
  highpass: ['Highpass', 'Hz'],
  forwards: ['Slip forwards', 'mm'],
  backwards: ['Slip backwards', 'mm'],
  leftwards: ['Slip round to the left', 'mm'],
  rightwards: ['Slip round to the right', 'mm'],
};

export interface ShownCurve extends Curve {
  title: string;
  unit: string;
  isSlip: boolean;
  /** The harshest level that alone loses under `MOST_LOSS`, and the same by its whole interval. Null if none does. */
  limits: Record<Detector, { likely: number | null; sure: number | null }>;
}

/** A curve without points is one that the recordings cannot tell. */
export function curvesOf({ curves }: Budget): ShownCurve[] {
  return curves.map((curve) => {
    const limitsOf = (detector: Detector): ShownCurve['limits'][Detector] => ({
      likely: pointsWithin(curve, detector, MOST_LOSS).at(-1)?.level ?? null,
      sure: pointsWithin(curve, detector, MOST_LOSS, 'high').at(-1)?.level ?? null,
    });
    const [title, unit] = AXES[curve.id];
    const limits = { asIs: limitsOf('asIs'), trained: limitsOf('trained') };
    return { ...curve, title, unit, isSlip: SLIPS.some((id) => id === curve.id), limits };
  });
}

const withBounds = ({ value, low, high }: Interval): string =>
  `${figure(value, 3)} (${figure(low, 3)} to ${figure(high, 3)})`;

/** A detector that finds nothing has nothing to lose, so its limits would mislead. */
export const beatsChance = (budget: Budget, detector: Detector): boolean => budget[detector].auc.low > 0.5;

function slipWords(budget: Budget, slipMm: number | null): string {
  const points = curvesOf(budget).flatMap(({ isSlip, points }) => (isSlip ? points : []));
  if (slipMm === null) return '';
  const reachMm = slipMm || Math.min(...points.map(({ level }) => level));
  const deciding = points.filter(({ level }) => level >= reachMm && level < reachMm + 5);
  const estimated = deciding.some(({ fidelity }) => fidelity !== undefined) ? ' (estimated)' : '';
  return slipMm > 0 ? `, within ${slipMm} mm${estimated}` : `, well within ${reachMm} mm${estimated}`;
}

/** Such as "To lose under 0.02: noise below 3 µV, 8 bits at ±400 µV, 100 Hz, within 10 mm." */
export function budgetSentence(budget: Budget, detector: Detector): string {
  const { limits, together } = budget[detector];
  if (!beatsChance(budget, detector)) return 'It does not clearly beat chance, so it has no budget.';
  const hardware = `${limits.bits} bits at ±${limits.rangeUv} µV, ${limits.rateHz} Hz`;
  if (together.value >= MOST_LOSS)
    return `No limits that were tried lose under ${MOST_LOSS}, not even ${limits.noiseUv} µV of noise, ${hardware}.`;
  const unknown = limits.slipMm === null ? ' These recordings cannot tell how far it may slip.' : '';
  const where = budget.leavesCohortsOut ? ` in ${listOf(budget.cohorts!)} alone` : '';
  return `To lose under ${MOST_LOSS}${where}: noise below ${limits.noiseUv} µV, ${hardware}${slipWords(budget, limits.slipMm)}.${unknown}`;
}

/** How sure that sentence is. */
export function describeSureness(budget: Budget, detector: Detector): string {
  const { auc, together } = budget[detector];
  if (!beatsChance(budget, detector)) return `Its AUC is ${withBounds(auc)}.`;
  const doubt = together.value < MOST_LOSS && together.high >= MOST_LOSS ? ', so other people may lose more' : '';
  const others = budget.leavesCohortsOut ? ' A cohort with fainter signals needs better hardware.' : '';
  return `All at once, these lose ${withBounds(together)} of AUC${doubt}. Drift, hum and highpass come on top.${others}`;
}

/** What must be said beside any budget. */
export function describeBasis(
  study: Study,
  { people, windows, estimatedChannels, cohorts: names = [] }: Budget,
): string {
  const { data, protocol, cohorts } = study.provenance;
  const estimated = estimatedChannels.length > 0 ? ` Estimated channels: ${estimatedChannels.join(', ')}.` : '';
  const whose = `${people} held-out ${data.simulated ? 'simulated ' : ''}${unitsOf(protocol).people} of ${listOf(names) || (cohorts?.[0].data ?? data).name}`;
  const worst = names.length > 1 ? ' Each loss is that of the cohort that loses most.' : '';
  return `Modelled damage, added to ${windows.toLocaleString('en')} windows from ${whose}.${worst} The limits were chosen on the same windows.${estimated}`;
}

type Result = ValueOf<typeof TOLERANCE>;

export function answerTolerance({ budgets: [budget] }: Result): Answer {
  return [`For ${budget.layout.join(' ')}.`, `${budgetSentence(budget, 'asIs')} ${describeSureness(budget, 'asIs')}`];
}

/** Every layout's sentences, and the latest one's curves. */
export function toleranceTables({ budgets }: Result, study: Study): ResultTable[] {
  const sentences = budgets.map((budget) => ({
    title: `Budget of ${budget.layout.join(' ')}`,
    header: [],
    rows: [],
    notes: [
      ...DETECTORS.map(
        (own) => `${DETECTOR_NAMES[own]}. ${budgetSentence(budget, own)} ${describeSureness(budget, own)}`,
      ),
      describeBasis(study, budget),
    ],
  }));
  const curves = curvesOf(budgets[0]);
  const untold = curves.filter(({ points }) => points.length === 0).map(({ title }) => title.toLowerCase());
  const losses = tableOf(
    `AUC that ${budgets[0].layout.join(' ')} loses to each alone`,
    curves.flatMap(({ title, unit, points }) => points.map((point) => ({ title, unit, ...point }))),
    {
      Damage: ({ title, fidelity }) => (fidelity === undefined ? title : `${title}, estimated`),
      Level: ({ level, unit }) => `${level} ${unit}`,
      [DETECTOR_NAMES.asIs]: ({ asIs }) => withBounds(asIs),
      [DETECTOR_NAMES.trained]: ({ trained }) => withBounds(trained),
    },
    [
      ...(untold.length > 0 ? [`These recordings cannot tell: ${untold.join(', ')}.`] : []),
      'An AUC does not show that a fixed threshold still holds. Set it again on the device’s own signals.',
    ],
  );
  return [losses, ...sentences];
}
