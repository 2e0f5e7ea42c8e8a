import { once } from 'node:events';
import type { ResultTable } from '../study/query/table.ts';

/** Text from users' files must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '�');
}

/** Writes to standard output no faster than it is read. */
export async function print(pieces: Iterable<string>): Promise<void> {
  let pending = '';
  const flush = async (): Promise<void> => {
    if (!process.stdout.write(pending)) await once(process.stdout, 'drain');
    pending = '';
  };
  for (const piece of typeof pieces === 'string' ? [pieces] : pieces)
    if ((pending += piece).length > 65536) await flush();
  await flush();
}

export function printJson(value: unknown): Promise<void> {
  return print(`${JSON.stringify(value, null, 2)}\n`);
}

export function printLines(lines: readonly string[]): Promise<void> {
  return print(lines.map((line) => `${printable(line)}\n`));
}

/** Progress and warnings go to standard error. */
export function tell(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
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
