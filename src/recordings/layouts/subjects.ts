// Says whose each recording is: by the user's pattern, else by a column, else by a standard's names, else by any names.
import { group } from 'd3-array';
import { advise, InputError } from '../../errors/input-error.ts';
import { recordingFinder } from '../labels/match.ts';
import { pathKey, stemOf } from '../paths.ts';
import { quoted } from '../problems.ts';
import type { ReadOptions, SourceFile } from '../recording.ts';
import { openBlocks } from '../text/blocks.ts';
import { IN_READ_CHOICES } from '../text/encoding.ts';
import {
  columnKey,
  isBlank,
  isComment,
  parseRows,
  plainText,
  type Row,
  type Separator,
  SEPARATORS,
} from '../text/rows.ts';
import { foldersOf, standardSubjectOf } from './layout.ts';
import { peopleIn } from './names.ts';
import { samePersonAs } from './public-sets.ts';

const SET_RIGHT = `If that is wrong, list them in a table with the columns file and subject, or ${advise('give --subject-pattern', `set a subject pattern ${IN_READ_CHOICES}`)}.`;

/** `{subject}` stands for the person, `*` for any part of one name and `?` for one character. It matches a path's end. */
function subjectMatcher(pattern: string): (path: string) => string | undefined {
  const parts = pattern.replaceAll('\\', '/').split(/\{subject\}/i);
  if (parts.length !== 2) {
    throw new InputError(
      `The subject pattern ${quoted(pattern)} must hold {subject} once, as in {subject}_*.edf or {subject}/*/*.edf.`,
    );
  }
  const [before, after] = parts.map((part) =>
    part
      .replace(/[.+^$(){}|[\]]/g, '\\$&')
      .replaceAll('?', '[^/]')
      .replace(/\*+/g, '[^/]*?'),
  );
  const expression = new RegExp(`(?:^|/)${before}([^/]+?)${after}(?:\\.[a-z]+)?$`, 'i');
  return (path) => expression.exec(path)?.[1];
}

const SUBJECT_COLUMN = /^(subject|subj|participant|patient|person)(id|name|code|number)?$/;
const FILE_COLUMN = /^((edf|eeg)?file(name|path)?|record(ing)?(name|id)?|path|edf)$/;

/** A table's header and where it has these two columns, or null if it has neither. An absent one is -1. */
export function findSubjectColumns(
  text: string,
): { separator: Separator; header: Row; file: number; subject: number } | null {
  const head = text.slice(0, 2 ** 12);
  if (!/subj|participant|patient|person|file|record|path|edf/i.test(head.normalize('NFKC'))) return null;
  for (const separator of SEPARATORS.filter((each) => each !== ' ')) {
    const rows = parseRows(head, separator).slice(0, 20);
    const width = Math.max(2, rows.at(-2)?.cells.length ?? 0);
    // A preamble such as "Subject,anna" is narrower than the table below it.
    for (const header of rows.filter((row) => row.cells.length >= width && !isComment(row))) {
      const [file, subject] = [FILE_COLUMN, SUBJECT_COLUMN].map((name) =>
        header.cells.findIndex((cell) => name.test(columnKey(cell))),
      );
      if (file >= 0 || subject >= 0) return { separator, header, file, subject };
    }
  }
  return null;
}

/** What a column of subjects says: a person, and the file that the row names, if the table names files. */
async function subjectRows(
  table: SourceFile,
  options: ReadOptions,
): Promise<{ name: string | null; subject: string }[]> {
  const blockAt = await openBlocks(table, options, []);
  let block = await blockAt(0);
  const columns = findSubjectColumns(block.text);
  if (!columns || columns.subject < 0) return [];
  const { separator, header, file, subject } = columns;
  const found = new Map<string, { name: string | null; subject: string }>();
  for (let above = header.line; ; above = 0) {
    for (const row of parseRows(block.text, separator)) {
      const [name, person] = [file, subject].map((index) => plainText(row.cells[index] ?? ''));
      if (row.line <= above || isComment(row) || isBlank(person) || person === header.cells[subject]) continue;
      found.set(`${name}\n${person}`, { name: file < 0 ? null : name.replaceAll('\\', '/'), subject: person });
    }
    if (block.endByte >= table.sizeBytes) return [...found.values()];
    block = await blockAt(block.endByte);
  }
}

/** The people that columns give to each recording, and the tables that gave any. */
export interface ListedSubjects {
  byRecording: Map<string, Set<string>>;
  tables: Set<string>;
}

/** Reads the column of subjects in lists of files, in a recording's own label file, and in a table of samples. */
export async function readSubjectColumns(
  paths: readonly string[],
  files: readonly SourceFile[],
  options: ReadOptions,
): Promise<ListedSubjects> {
  const listed: ListedSubjects = { byRecording: new Map(), tables: new Set() };
  const byStem = group(
    paths.filter((path) => standardSubjectOf(path) === null),
    stemOf,
  );
  const named = recordingFinder(paths);
  for (const table of files.filter(({ path }) => /\.(csv|tsv|txt)$/i.test(path))) {
    // Whatever keeps a table from being read is reported where it is read for its labels or samples.
    for (const { name, subject } of await subjectRows(table, options).catch(() => [])) {
      const owned = name === null ? (byStem.get(stemOf(table.path)) ?? []) : named(name, table.path);
      // Where each person has a rest.edf, the row is about the one in that person's folder.
      const inFolder = owned.filter((path) => foldersOf(path).map(pathKey).includes(pathKey(subject)));
      for (const path of inFolder.length > 0 ? inFolder : owned) {
        listed.byRecording.set(path, (listed.byRecording.get(path) ?? new Set<string>()).add(subject));
        listed.tables.add(table.path);
      }
    }
  }
  return listed;
}

/** Throws where a recording is given to several people, as it would then be on both sides of a split. */
export function checkOnePerson(path: string, { byRecording }: ListedSubjects): void {
  const [first, second] = byRecording.get(path) ?? [];
  if (second === undefined) return;
  throw new InputError(
    `${path} is given to both ${quoted(first)} and ${quoted(second)} by a column of subjects. Keep each person in files of their own, and list each file with its folder.`,
  );
}

/** Each path's subject. Recordings that nothing tells apart are one person's, who is named after the folder. */
export function subjectsOf(
  folderName: string,
  paths: readonly string[],
  listed: ListedSubjects,
  { subjectPattern }: ReadOptions,
  warnings: string[],
): string[] {
  const matched = paths.map(subjectPattern ? subjectMatcher(subjectPattern) : () => undefined);
  const stated = paths.map((path, i) => matched[i] ?? [...(listed.byRecording.get(path) ?? [])].at(0));
  const missed = paths.filter((_, i) => (subjectPattern ? matched : stated)[i] === undefined);
  if (listed.tables.size > 0 && matched.includes(undefined))
    warnings.push(
      `Subjects were taken from the column in ${[...listed.tables][0]}${listed.tables.size > 1 ? ` and ${listed.tables.size - 1} more` : ''}.`,
    );
  if (missed.length > 0 && (subjectPattern || listed.tables.size > 0)) {
    warnings.push(
      `The ${subjectPattern ? 'subject pattern' : 'column of subjects'} misses ${missed.length} of ${paths.length} recordings, such as ${missed[0]}. Check that nobody has two names.`,
    );
  }
  const known = paths.map((path, i) => stated[i] ?? standardSubjectOf(path));
  const { subjects, assumed } = peopleIn(paths.filter((_, i) => known[i] === null));
  if (assumed) warnings.push(`${assumed} ${SET_RIGHT}`);
  const found = paths.map((path, i) => known[i] ?? subjects.get(path));
  if (found.filter((subject) => subject === undefined).length > 1)
    warnings.push(
      `Recordings whose names tell no people apart were taken as one person, "${folderName}". ${SET_RIGHT}`,
    );
  const spellings = group(found, (subject) => pathKey(subject ?? ''));
  return found.map((subject) => samePersonAs(spellings.get(pathKey(subject ?? ''))![0] ?? folderName));
}
