// The columns of the exporters that write no header row.
import { parseDecimal } from '../text/numbers.ts';
import type { Row } from '../text/rows.ts';
import { parseClock } from '../text/times.ts';

/** Up to version 4 the OpenBCI GUI wrote a counter, the EEG, three axes of motion, a clock and perhaps a time stamp. */
export function openBciNames(cells: readonly string[], preamble: string): string[] {
  const clock = cells.findIndex((cell) => !Number.isNaN(parseClock(cell)));
  const stated = /number of channels\W{1,4}(\d+)/i.exec(preamble)?.[1];
  const channels = stated
    ? Number(stated)
    : ([16, 8, 4].find((count) => count < (clock < 0 ? cells.length : clock)) ?? cells.length);
  return cells.map((_, index) =>
    index === clock ? 'Timestamp' : index >= 1 && index <= channels ? `EXG Channel ${index - 1}` : 'Other',
  );
}

/** Emotiv's TestBench lists the names in its first line. It splits the time in two, which the stated rate makes needless. */
export function emotivNames(preamble: string): string[] | null {
  const names = /\blabels:\s*([^,;\t"\n]+)/i.exec(preamble)?.[1].trim().split(/\s+/);
  if (!names?.some((name) => /^counter$/i.test(name))) return null;
  return names.map((name) => (/^(time_?stamp|sync)/i.test(name) ? 'Other' : name));
}

/** By the column of the time, which is all that tells BrainFlow's boards apart: the first EEG column, and how many. */
const BRAINFLOW_BOARDS: Partial<Record<number, [first: number, count: number, board: string]>> = {
  5: [1, 4, 'a Muse 2016 or Enophone'],
  6: [1, 4, 'a Muse or Explore'],
  13: [1, 4, 'a Ganglion'],
  17: [0, 8, 'a Unicorn'],
  22: [1, 8, 'a Cyton'],
  23: [1, 4, 'a Ganglion with WiFi'],
  30: [1, 16, 'a Cyton with Daisy'],
  33: [1, 32, 'a FreeEEG32'],
};
const UNICORN_COUNTER = 15;

/** BrainFlow writes a counter, the EEG in microvolts, other sensors, the Unix time, and since version 4 a marker. */
export function brainFlowNames(rows: readonly Row[]): { names: string[]; note: string } | null {
  const width = rows[0].cells.findLastIndex((cell) => cell !== '') + 1;
  const firstRows = rows.slice(0, 5);
  const holds = (column: number, test: (value: number) => boolean): boolean =>
    firstRows.filter(({ cells }) => test(parseDecimal(cells[column]?.replace(',', '.') ?? ''))).length >
    firstRows.length / 2;
  const time = [width - 2, width - 1].find((column) => holds(column, (value) => value > 1.4e9 && value < 5e9));
  if (time === undefined || time < 2) return null;
  const known = BRAINFLOW_BOARDS[time];
  // A narrow table that ends in a time may come from anywhere.
  if (time === width - 1 && !(known && time > 10)) return null;
  const [first, count, board] = known ?? [1, time - 1, ''];
  if (!holds(first === 0 ? UNICORN_COUNTER : 0, (value) => Number.isInteger(value) && value >= 0)) return null;
  const nameOf = (column: number): string => {
    if (column >= time) return column === time ? 'Timestamp' : 'Marker';
    return column >= first && column < first + count ? `EXG Channel ${column - first}` : 'Other';
  };
  const columns = `columns ${first + 1} to ${first + count}`;
  return {
    names: Array.from({ length: width }, (_, column) => nameOf(column)),
    note: known
      ? `The table has no header, and was read as BrainFlow's for ${board}, with EEG in ${columns}.`
      : `The table has no header, and was read as BrainFlow's for an unknown board. Not all of ${columns} may be EEG.`,
  };
}
