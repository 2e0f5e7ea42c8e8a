import { mean } from 'd3-array';
import memoizeOne from 'memoize-one';
import { FORM_NAMES } from '../../scalp/forms.ts';
import { referenceOf } from '../../scalp/montages.ts';
import type { Interval } from '../../stats/intervals.ts';
import type { ScoreColumns } from '../../stats/score-columns.ts';
import type { Study } from '../../study/study.ts';
import { DECIMALS, type Rule } from '../../tradeoff/constraints.ts';
import type { Measure } from '../../tradeoff/measures.ts';
import type { Move } from '../../tradeoff/moves.ts';
import type { Namer } from '../state/preferences.ts';

export const MEASURE_NAMES: Record<Measure, string> = {
  auc: 'AUC',
  size: 'Electrodes',
  power: 'Power',
  diameter: 'Diameter',
  wire: 'Wire length',
  hair: 'In hair',
  loose: 'AUC, one loose',
};
export const UNITS: Record<Measure, string> = {
  auc: '',
  size: '',
  power: 'mW',
  diameter: 'cm',
  wire: 'cm',
  hair: '',
  loose: '',
};

export const formatCount = (count: number): string => count.toLocaleString('en');
export const plural = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
export const formatAuc = (auc: number): string => auc.toFixed(3);
export const formatNumber = (measure: Measure, value: number): string => value.toFixed(DECIMALS[measure]);
export const formatMeasure = (measure: Measure, value: number): string =>
  `${formatNumber(measure, value)} ${UNITS[measure]}`.trim();
export const formatHours = (hours: number): string =>
  Number.isFinite(hours) ? `${formatCount(Number(hours.toFixed(hours < 10 ? 1 : 0)))} h` : 'no limit';

export function formatChange(change: number, decimals = 3): string {
  const size = Math.abs(change).toFixed(decimals);
  return Number(size) === 0 ? size : `${change > 0 ? '+' : '−'}${size}`;
}

/** A third decimal is noise unless a study's intervals are narrower than this. */
const NARROW_INTERVAL = 0.02;

const decimalsOf = memoizeOne(({ aucLow, aucHigh }: ScoreColumns) =>
  mean(aucHigh, (high, row) => high - aucLow[row])! < NARROW_INTERVAL ? 3 : 2,
);

/** An AUC of a design, to as many decimals as its study can tell. */
export const formatScore = ({ scores }: Study, auc: number): string => auc.toFixed(decimalsOf(scores));

export function formatAucInterval(study: Study, row: number, { aucLow, aucHigh } = study.scores): string {
  return `${formatScore(study, aucLow[row])}–${formatScore(study, aucHigh[row])}`;
}

export function formatInterval({ value, low, high }: Interval): string {
  return `${formatAuc(value)} (${formatAuc(low)}–${formatAuc(high)})`;
}

export function formatChangeInterval({ low, high }: Interval): string {
  return `${formatChange(low)} to ${formatChange(high)}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** What must be said right beside any AUC of this study. */
export function marksOf({ provenance, montage }: Study): string[] {
  return [
    ...(provenance.data.simulated ? ['simulated'] : []),
    ...(provenance.frontEnd ? ['modelled front end'] : []),
    ...(referenceOf(montage) === 'recorded' ? ['needs reference'] : []),
  ];
}

/** What the AUC by which designs are ranked is called in this study. */
export function aucName(study: Study): string {
  const marks = marksOf(study).join(', ');
  return `${study.validationScores ? 'Validation AUC' : 'AUC'}${marks && ` (${marks})`}`;
}

export function axisTitle(aucTitle: string, measure: Measure): string {
  if (measure === 'auc') return aucTitle;
  if (measure === 'loose') return `${aucTitle} at worst with one electrode lost`;
  return measure === 'hair'
    ? 'Electrodes in hair'
    : `${MEASURE_NAMES[measure]}${UNITS[measure] && ` (${UNITS[measure]})`}`;
}

export function describeRule(rule: Rule, name: Namer): string {
  if ('measure' in rule)
    return `${MEASURE_NAMES[rule.measure]} at ${rule.kind} ${rule.limit} ${UNITS[rule.measure]}`.trim();
  if ('electrode' in rule) return `${name(rule.electrode)} ${rule.kind}`;
  if (rule.kind === 'form') return FORM_NAMES[rule.form];
  return { symmetric: 'Symmetric', bothSides: 'Both sides', offTheHair: 'Off the hair' }[rule.kind];
}

export function describeMove({ montage }: Study, { added, removed }: Move, name: Namer): string {
  const [into, from] = [added, removed].map((list) =>
    list.map((electrode) => name(montage.electrodes[electrode])).join(', '),
  );
  return into && from ? `Move ${from} to ${into}` : into ? `Add ${into}` : `Remove ${from}`;
}
