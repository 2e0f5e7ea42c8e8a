import type { Interval } from '../../stats/intervals.ts';

/** Results in words and figures, which the command line and the page both show. Without rows it is only its notes. */
export interface ResultTable {
  title: string;
  header: string[];
  rows: string[][];
  notes: string[];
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
