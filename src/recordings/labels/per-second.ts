// Label files with a row for each second, and a column of labels or a column for each recording.
import { pairs } from 'd3-array';
import { InputError } from '../../errors/input-error.ts';
import { checkLimit } from '../limits.ts';
import { quoted } from '../problems.ts';
import type { LabelledEvent } from '../recording.ts';
import { isNumber, parseNumber } from '../text/numbers.ts';
import { columnKey, isBlank, isComment, isSummary, parseRows, type Separator, SEPARATORS } from '../text/rows.ts';
import { splitTimeUnit } from '../text/times.ts';
import { emptyListing, labelSpeller, type Listing, plainLabel, seizureFlagOf } from './listing.ts';

const FEWEST_ROWS = 8;
const LABEL_COLUMN = /^(labels?|class|state|stage|condition|annotation|(is)?seizure|sz)$/;

interface SecondsTable {
  separator: Separator;
  names: string[];
  headerLine: number;
  /** The column that counts the seconds, or -1. */
  time: number;
  labels: number[];
  isByRecording: boolean;
}

const numberIn = (cell = ''): number => parseNumber(cell, cell.includes(',') ? ',' : '.');
/** 1.0 is written as 1. */
const textIn = (cell = ''): string => (Number.isNaN(numberIn(cell)) ? plainLabel(cell) : String(numberIn(cell)));
const isFlag = (cell = ''): boolean => isBlank(cell) || [0, 1].includes(numberIn(cell));

function isTimeColumn(cell: string): boolean {
  const { name, unitSeconds } = splitTimeUnit(cell);
  return (unitSeconds ?? 1) === 1 && /^(time|t|)$/.test(name);
}

function findTable(text: string): SecondsTable | null {
  for (const separator of SEPARATORS) {
    const all = parseRows(text.slice(0, 2 ** 14), separator).filter((row) => !isComment(row) && !isSummary(row));
    for (const [above, { cells, line }] of all.slice(0, 6).entries()) {
      const names = cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1).map(textIn);
      // The last row of a file's first part may be cut short.
      const first = all.slice(above + 1, -1).slice(0, 200);
      const time = names.findIndex(isTimeColumn);
      const labels = [...names.keys()].filter((index) => index !== time);
      const steps = pairs(first, (a, b) => numberIn(b.cells[time]) - numberIn(a.cells[time]));
      const countsSeconds = time < 0 || steps.filter((step) => Math.abs(step - 1) < 1e-6).length > 0.75 * steps.length;
      if (
        first.length < FEWEST_ROWS ||
        !countsSeconds ||
        first.some((row) => row.cells.slice(names.length).some(Boolean))
      )
        continue;
      const label = names.findIndex((name) => LABEL_COLUMN.test(columnKey(name)));
      // Other columns of numbers may be samples, whose rows are counted too.
      const hasNumbers = labels.some((index) => index !== label && isNumber(first[0].cells[index] ?? ''));
      if (label >= 0 && !hasNumbers && (time >= 0 || names.length === 1))
        return { separator, names, headerLine: line, time, labels: [label], isByRecording: false };
      const namesRecordings =
        labels.length > 1 &&
        labels.every((index) => names[index] !== '' && numberIn(names[index]) !== 0) &&
        new Set(names).size === names.length;
      if (namesRecordings && first.every((row) => labels.every((index) => isFlag(row.cells[index]))))
        return { separator, names, headerLine: line, time, labels, isByRecording: true };
    }
  }
  return null;
}

export const isPerSecond = (text: string): boolean => findTable(text) !== null;

/** Joins the seconds that follow each other with one label. A recording's column ends with its last value. */
export function parsePerSecond(path: string, text: string, warnings: string[]): Listing[] {
  const { separator, names, headerLine, time, labels, isByRecording } = findTable(text)!;
  const rows = parseRows(text, separator).filter((row) => row.line > headerLine && !isComment(row) && !isSummary(row));
  checkLimit(path, 'events', rows.length);
  const origin = numberIn(rows[0].cells[time]);
  const skip = rows.find((row, i) => time >= 0 && !(Math.abs(numberIn(row.cells[time]) - origin - i) < 1e-6));
  if (skip) {
    throw new InputError(
      `${path}, line ${skip.line}: ${quoted(skip.cells[time] ?? '')} is not the next second. Give every second a row, or use the columns onset, duration and label.`,
    );
  }
  // The Helsinki neonatal set (Stevenson et al. 2019) has a column for each numbered infant, with 1 for a seizure.
  const isHelsinki = isByRecording && labels.every((index) => /^\d+$/.test(names[index]));
  warnings.push(
    `Each row was taken for one second${isHelsinki ? ', each column for the recording with its number, and 1 for a seizure' : ''}.`,
  );
  const firstSecond = origin > 1 ? origin : 0;
  const spell = labelSpeller(warnings);
  return labels.map((index) => {
    const isSeizureColumn = isHelsinki || /^((is)?seizure|sz)$/.test(columnKey(names[index]));
    const cells = rows.map((row) => textIn(row.cells[index]));
    const seconds = cells.findLastIndex((cell) => !isBlank(cell)) + 1;
    const events: LabelledEvent[] = [];
    const listing = { ...emptyListing(isByRecording ? names[index] : null), events };
    for (const [second, cell] of cells.slice(0, seconds).entries()) {
      const label = isSeizureColumn ? seizureFlagOf(cell) : isBlank(cell) ? null : spell(cell);
      if (label === null) {
        const fault = `${path}, line ${rows[second].line}: the column ${quoted(names[index])} has ${quoted(cell)}. Give every second ${isSeizureColumn ? '0 or 1' : 'a label'}.`;
        return { ...listing, fault };
      }
      if (events.at(-1)?.label === label) events.at(-1)!.durationSeconds++;
      else events.push({ onsetSeconds: firstSecond + second, durationSeconds: 1, label });
    }
    // Seconds without a seizure are background as they are in a list of seizures.
    return {
      ...listing,
      events: events.filter(({ label }) => !isSeizureColumn || label === 'sz'),
      rows: { path, seconds },
    };
  });
}
