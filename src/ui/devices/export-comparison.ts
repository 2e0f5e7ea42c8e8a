import { layoutOf } from '../../scalp/devices.ts';
import { isEstimated, isScored } from '../../study/layouts.ts';
import { notesOnScores } from '../../study/notes.ts';
import { describeSource } from '../../study/query/describe.ts';
import { WHAT_IS_COMPARED } from '../../study/query/devices.ts';
import { spreadsheetLines } from '../../study/query/spreadsheet.ts';
import type { Study } from '../../study/study.ts';
import { download, fileStem } from '../common/download.ts';
import { scoresOf } from '../state/analysis.ts';
import type { Choices } from '../state/choices.ts';
import { compare, comparedDevices, type Comparison, rowsOf } from './comparison.ts';
import { describeDisagreements, describeVerdict, legendOf } from './wording.ts';

/** A line for each figure, and then a line for each sentence that goes with them. */
export function comparisonLines(comparison: Comparison): string[] {
  const { study, columns } = comparison;
  const blank = {
    measure: '',
    cohort: null,
    device: null,
    estimated: null,
    value: null,
    low: null,
    high: null,
    unit: null,
  };
  const figures = rowsOf(comparison).flatMap(({ title, hint, cohort = null, unit, figures }) =>
    figures.map((figure, i) => {
      const { device, score } = columns[i];
      const own = {
        ...blank,
        measure: title,
        cohort,
        device: device.name,
        estimated: isScored(score) && isEstimated(score),
      };
      if (typeof figure === 'string') return { ...own, note: figure };
      const [value, low, high] = [figure.interval.value, figure.interval.low, figure.interval.high].map((end) =>
        Number(end.toFixed(4)),
      );
      return { ...own, value, low, high, unit, note: [figure.detail ?? figure.text, hint].filter(Boolean).join('. ') };
    }),
  );
  const sentences = [
    ['Title', `Devices compared in ${study.name}. ${describeSource(study)}.`],
    ['Verdict', [describeVerdict(comparison), ...describeDisagreements(comparison)].join(' ')],
    ...legendOf(comparison),
    ...notesOnScores(study).map((note) => ['Note', note]),
    ['Further limits', [WHAT_IS_COMPARED, ...study.provenance.data.limits.slice(1)].join(' ')],
  ];
  return [...spreadsheetLines([...figures, ...sentences.map(([measure, note]) => ({ ...blank, measure, note }))])];
}

/** Needs the whole study, and waits for the scores that it does not hold. */
export async function exportComparison(study: Study, choices: Choices): Promise<void> {
  const devices = comparedDevices(study, choices);
  const scores = await scoresOf(study, devices.map(layoutOf));
  const lines = comparisonLines(compare(study, devices, scores, choices.level, choices.detection));
  // The mark at the start tells spreadsheets that the text is UTF-8.
  download(`${fileStem(study.name)}-devices.csv`, ['\uFEFF', ...lines], 'text/csv');
}
