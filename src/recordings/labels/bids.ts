import { tsvFormatRows } from 'd3-dsv';
import { InputError } from '../../errors/input-error.ts';
import { withoutExtension } from '../paths.ts';
import type { LabelledEvent, ReadOptions, SourceFile } from '../recording.ts';
import { readText } from '../text/encoding.ts';
import { decimalMarkOf, parseNumber } from '../text/numbers.ts';
import { columnKey, isBlank, isComment, isSummary, parseRows, plainText, SEPARATORS } from '../text/rows.ts';
import { REPLACES_OTHERS } from './listing.ts';

export interface ListedChannel {
  label: string;
  rateHz: number | null;
  /** False for a channel that is marked as bad, or as something other than EEG. */
  usable: boolean;
  /** What the channel was recorded against, in the list's words, or '' if it does not say. */
  reference: string;
}

export const isChannelList = (path: string): boolean => /(^|[/_])channels\.tsv$/i.test(path);

export async function readChannelList(
  file: SourceFile,
  options: ReadOptions,
  warnings: string[],
): Promise<ListedChannel[]> {
  const text = await readText(file, options, warnings);
  for (const separator of SEPARATORS) {
    const all = parseRows(text, separator).filter((row) => row.cells[0] !== '' && !isComment(row) && !isSummary(row));
    const header = all.findIndex(({ cells }) => ['name', 'type'].every((name) => cells.map(columnKey).includes(name)));
    if (header < 0) continue;
    const names = all[header].cells.map(columnKey);
    const column = (name: string): string[] =>
      all.slice(header + 1).map(({ cells }) => plainText(cells[names.indexOf(name)] ?? ''));
    const [types, statuses, rates, references] = ['type', 'status', 'samplingfrequency', 'reference'].map(column);
    const mark = decimalMarkOf(file.path, rates, options, separator);
    return column('name').map((label, index) => ({
      label,
      rateHz: parseNumber(rates[index], mark) || null,
      reference: isBlank(references[index]) ? '' : references[index],
      usable:
        (isBlank(types[index]) || /^(eeg|ref)$/i.test(columnKey(types[index]))) &&
        !/^bad$/i.test(columnKey(statuses[index])),
    }));
  }
  throw new InputError(`${file.path} lacks the columns name and type. Add them, or remove the file.`);
}

/** Where BIDS keeps the events of a recording. */
export function eventsPathOf(recordingPath: string): string {
  return `${withoutExtension(recordingPath).replace(/_eeg$/i, '')}_events.tsv`;
}

/** There is a column of channels only if some event names any. */
export function writeEvents(events: readonly LabelledEvent[], replacesOthers = false): Uint8Array<ArrayBuffer> {
  const columns = events.some(({ channels }) => channels) ? 4 : 3;
  const rows = [
    ['onset', 'duration', 'trial_type', 'channels'],
    ...events.map((event) => [
      String(event.onsetSeconds),
      String(event.durationSeconds),
      event.label,
      event.channels?.join() ?? 'n/a',
    ]),
  ];
  return new TextEncoder().encode(
    tsvFormatRows(
      rows.map((row, line) => [
        ...row.slice(0, columns),
        ...(replacesOthers ? [line === 0 ? REPLACES_OTHERS : 'true'] : []),
      ]),
    ) + '\n',
  );
}
