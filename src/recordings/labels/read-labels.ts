import { InputError } from '../../errors/input-error.ts';
import { quoted } from '../problems.ts';
import type { ReadOptions, SourceFile } from '../recording.ts';
import { readText } from '../text/encoding.ts';
import { isChbMitSummary, parseChbMitSummary } from './chb-mit.ts';
import { findEventColumns } from './event-columns.ts';
import { parseEventTable } from './event-table.ts';
import { emptyListing, type LabelFile, type Listing } from './listing.ts';
import { isPerSecond, parsePerSecond } from './per-second.ts';
import { isSienaList, parseSienaList } from './siena.ts';
import { isTse, parseTse } from './tusz.ts';

/** Whether a name promises labels, so that a file which then cannot be read is a fault and not a stray note. */
export const isNamedAsLabels = (path: string): boolean =>
  /(\.csv_bi|\.tse(_bi)?|[_.-](events|labels|annotations)\.[ct]sv|chb\d+-summary\.txt|seizures-list[^/]*\.txt)$/i.test(
    path,
  );

export const looksLikeLabels = (path: string, head: string): boolean =>
  isChbMitSummary(head) ||
  isSienaList(head) ||
  isTse(path, head) ||
  findEventColumns(head) !== null ||
  isPerSecond(head);

/** Reads a label file of any known kind, which its content decides. */
export async function readLabels(file: SourceFile, options: ReadOptions = {}): Promise<LabelFile> {
  const { path } = file;
  const warnings: string[] = [];
  const listings = parseListings(path, await readText(file, options, warnings), options, warnings);
  if (listings.length === 0)
    throw new InputError(`${path} names no recording. Add a row for each, or remove the file.`);
  return { path, listings, warnings };
}

function parseListings(path: string, text: string, options: ReadOptions, warnings: string[]): Listing[] {
  if (text.trim() === '')
    throw new InputError(`${path} is empty. Copy it again, or give it a header row to say that there are no events.`);
  if (isChbMitSummary(text)) return parseChbMitSummary(path, text);
  if (isSienaList(text)) return parseSienaList(path, text);
  if (isTse(path, text)) return [{ ...emptyListing(null), events: parseTse(path, text) }];
  const columns = findEventColumns(text);
  if (columns) return parseEventTable(path, text, columns, options, warnings);
  if (isPerSecond(text)) return parsePerSecond(path, text, warnings);
  throw new InputError(
    `${path} starts with ${quoted(text.trim().split('\n', 1)[0])}. Give it the columns onset, duration and label, or start, end and label.`,
  );
}
