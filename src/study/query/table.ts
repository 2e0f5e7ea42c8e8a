import type { Interval } from '../../stats/intervals.ts';

/** Results in words and figures, which the command line and the page both show. Without rows it is only its notes. */
export interface ResultTable {
  title: string;
  header: string[];
  rows: string[][];
  notes: string[];
}

/** Figures with their 95% intervals, to be drawn one under another. */
export interface IntervalChart {
  /** What the axis measures. */
  title: string;
  /** The value that means no effect, if there is one. */
  none?: number;
  rows: [name: string, interval: Interval][];
}

export const fixed = (value: number | null | undefined, decimals: number): string => value?.toFixed(decimals) ?? '-';

export const withInterval = (own: Interval | null): string =>
  own ? `${fixed(own.value, 3)} (${fixed(own.low, 3)} to ${fixed(own.high, 3)})` : '-';

/** A table from its columns, each a title and the way to a row's cell. */
export function tableOf<Row>(
  title: string,
  rows: readonly Row[],
  columns: Record<string, (row: Row, index: number) => string | number>,
  notes: string[] = [],
): ResultTable {
  const cells = Object.values(columns);
  return {
    title,
    header: Object.keys(columns),
    rows: rows.map((row, i) => cells.map((cell) => `${cell(row, i)}`)),
    notes,
  };
}

/** Columns of numbers are set right, and others left. */
export function tableLines(header: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const widths = header.map((title, column) =>
    rows.reduce((width, row) => Math.max(width, row[column].length), title.length),
  );
  const numeric = header.map((_, column) => rows.every((row) => /^([-+]?[\d.,]+%?|-?)$/.test(row[column])));
  return [header, ...rows].map((row) =>
    row
      .map((cell, column) => (numeric[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column])))
      .join('  ')
      .trimEnd(),
  );
}

export function resultLines(tables: readonly ResultTable[]): string[] {
  return tables.flatMap(({ title, header, rows, notes }) => [
    '',
    title,
    ...(rows.length > 0 ? tableLines(header, rows) : []),
    ...notes,
  ]);
}
