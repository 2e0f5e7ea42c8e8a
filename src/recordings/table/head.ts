import { checkLimit } from '../limits.ts';
import { isNumber, microvoltsPer, parseDecimal } from '../text/numbers.ts';
import { isBlank, isComment, parseRows, type Row, type Separator, SEPARATORS } from '../text/rows.ts';
import { parseClock } from '../text/times.ts';
import { type Column, describeColumn, isEeg } from './columns.ts';
import { brainFlowNames, emotivNames, openBciNames } from './unnamed-columns.ts';

/** What the first block of a table of samples says about all of it. */
export interface TableHead {
  separator: Separator;
  columns: Column[];
  /** The block's rows below the header. */
  rows: Row[];
  statedRateHz: number | null;
  /** Set for the exporters that are known to write microvolts. */
  device: string | null;
  /** What was assumed about columns that have no names. */
  note?: string;
}

const DEVICES: [RegExp, string][] = [
  [/openbci|exg channel/i, 'OpenBCI'],
  [/headset type|eeg\.counter|units:\s*emotiv/i, 'Emotiv'],
  [/raw_tp9|right aux/i, 'Muse'],
];

/** Null if the text has no rows of numbers. */
export function parseHead(path: string, text: string): TableHead | null {
  const separator = separatorOf(text);
  const all = parseRows(text, separator);
  const firstData = all.findIndex(isData);
  if (firstData < 0) return null;
  const width = all[firstData].cells.length;
  checkLimit(path, 'channels', width);

  const above = all.slice(Math.max(0, firstData - 20), firstData);
  const header = headerAmong(above, width);
  const preamble = text.split('\n', all[firstData].line - 1).join('\n');
  const device = DEVICES.find(([sign]) => sign.test(preamble))?.[1] ?? null;
  const data = all.slice(firstData).filter((row) => !isComment(row));
  // pandas numbers the columns of an array that it saves.
  const isNumbered =
    !header && data.length > 1 && width > 3 && data[0].cells.every((cell, index) => cell === String(index));
  const rows = isNumbered ? data.slice(1) : data;
  const stated = emotivNames(preamble) ?? header?.cells;
  const brainFlow = stated || device ? null : brainFlowNames(rows);
  const names =
    stated ??
    brainFlow?.names ??
    (device === 'OpenBCI'
      ? openBciNames(rows[0].cells, preamble)
      : rows[0].cells.map((_, index) => `Column ${index + 1}`));
  const columns = names.map(describeColumn);
  // Version 5 of the OpenBCI GUI has no name for its marker, which it puts between the two times.
  if (device === 'OpenBCI' && /^timestamp,other,timestamp/i.test(names.slice(-3).join()))
    columns.at(-2)!.role = 'marker';
  // Some exporters put the units in a row of their own.
  for (const { cells } of above.filter(({ line }) => header && line > header.line)) {
    columns.forEach((column, index) => (column.microvolts ??= microvoltsPer(cells[index] ?? '')));
  }
  const unit = /\bunits?\W{1,4}?([^\s,;:="]*v(?:olts?)?)\b/i.exec(preamble)?.[1];
  for (const column of columns) column.microvolts ??= microvoltsPer(unit ?? '');
  return {
    separator,
    columns,
    rows,
    statedRateHz: rateIn(preamble),
    device: brainFlow ? 'BrainFlow' : device,
    note: brainFlow?.note,
  };
}

function separatorOf(text: string): Separator {
  const lines = text.split('\n', 200).filter((line) => /\d/.test(line) && !/^\s*[#%]/.test(line));
  const bare = lines.map((line) => line.replace(/"[^"]*"/g, 'x').trim());
  return SEPARATORS.find((mark) => bare.filter((line) => line.includes(mark)).length > bare.length / 2) ?? '\t';
}

function isData(row: Row): boolean {
  if (isComment(row) || /^(time(stamps?)?|samples?|index)\b/i.test(row.cells[0])) return false;
  const filled = row.cells.filter((cell) => !isBlank(cell));
  const numbers = filled.filter(isNumber).length;
  const clocks = filled.filter((cell) => !Number.isNaN(parseClock(cell))).length;
  // A name beside one number is a setting, as in "Sampling rate,256".
  const isSetting = numbers === 1 && clocks === 0 && !isNumber(filled[0]);
  return numbers > 0 && 2 * (numbers + clocks) >= filled.length && !isSetting;
}

/** The row that names the most channels, else the last that is as wide as the data. NumPy writes it as a comment. */
function headerAmong(above: readonly Row[], width: number): Row | null {
  let [best, bestScore]: [Row | null, number] = [null, 1];
  for (const row of above) {
    const first = row.cells[0].replace(/^[#%]\s*/, '');
    const cells =
      first === '' && row.cells.length > width && isComment(row) ? row.cells.slice(1) : [first, ...row.cells.slice(1)];
    const columns = cells.map(describeColumn);
    const isWide = cells.length >= width && !isComment(row) && 2 * cells.filter((cell) => cell !== '').length > width;
    const score = 2 * columns.filter((column) => isEeg(column) || column.role === 'time').length + (isWide ? 1 : 0);
    if (score >= bestScore) [best, bestScore] = [{ line: row.line, cells }, score];
  }
  return best;
}

function rateIn(preamble: string): number | null {
  // Emotiv lists a rate for each stream, as in "sampling rate:eeg_256;mot_64", and OpenViBE names it in "Time:256Hz".
  const [, number, kilo] =
    /\b(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|sampling(?=:)|srate|sfreq|fs)(?:\W{1,2}hz\W)?[\s:=,;"]+(?:eeg_)?(\d+(?:\.\d+|,\d\d?(?!\d))?)(?!,\d)( ?khz)?/i.exec(
      preamble,
    ) ??
    /\btime:(\d+)hz/i.exec(preamble) ??
    [];
  return parseDecimal(number?.replace(',', '.') ?? '') * (kilo ? 1000 : 1) || null;
}
