// Which files a public set has, from PhysioNet's RECORDS and SHA256SUMS.txt.

import { InputError } from '../../errors/input-error.ts';
import { quoted } from '../../recordings/problems.ts';
import type { PublicSet } from './public-sets.ts';
import { linesAt, type Patience } from './server.ts';

export interface ListedFile {
  path: string;
  url: URL;
  sha256: string;
}

export interface Listing {
  subjects: string[];
  /** Labels come before recordings, so that a folder is of use before it is whole. */
  files: ListedFile[];
  /** Recordings without a checksum. */
  unsummed: string[];
}

/** A server's list must not lead out of the folder, on any system. */
function pathIn(list: URL, text: string): string {
  const path = text.replace(/^\.\//, '');
  if (path.split('/').every((part) => !/^[. ]*$|[\\:\p{Cc}]/u.test(part))) return path;
  throw new InputError(`${list} lists ${quoted(text)}, which is no plain path in a folder. Use another --from.`);
}

function sumsIn(list: URL, lines: readonly string[]): Map<string, string> {
  return new Map(
    lines.map((line) => {
      const match = /^([0-9a-f]{64})\s+\*?(.+)$/i.exec(line);
      if (!match) throw new InputError(`${list} has ${quoted(line)} in place of a checksum and a path. Check --from.`);
      return [pathIn(list, match[2]), match[1].toLowerCase()];
    }),
  );
}

/** `wanted` has folders' names, their numbers, or ranges of those. */
function chooseSubjects(all: readonly string[], wanted: string): string[] {
  const chosen = wanted.split(',').flatMap((part) => {
    const text = part.trim();
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(text) ?? [];
    const found = all.filter((name) => {
      const number = Number(/\d+$/.exec(name)?.[0]);
      return name.toLowerCase() === text.toLowerCase() || (number >= Number(first) && number <= Number(last));
    });
    if (found.length > 0) return found;
    throw new InputError(
      `There is no subject ${quoted(text)}. Choose among ${all[0]} to ${all.at(-1)}, by name or number, such as 1-3,5.`,
    );
  });
  return all.filter((name) => chosen.includes(name));
}

const subjectOf = (path: string): string | null => (path.includes('/') ? path.split('/')[0] : null);

/** The chosen subjects' folders, and the files beside them. `from` is a site, its folder of sets, or the set's own. */
export async function listSet(
  set: PublicSet,
  from: URL,
  wanted: string | undefined,
  patience: Patience,
): Promise<Listing> {
  const root = from.origin + from.pathname.replace(/\/*$/, '/');
  const bases = [`${root}files/${set.folder}/`, `${root}${set.folder}/`, root];
  for (const base of bases) {
    const [recordsUrl, sumsUrl] = [new URL('RECORDS', base), new URL('SHA256SUMS.txt', base)];
    const recordLines = await linesAt(recordsUrl, patience);
    if (!recordLines) continue;
    const sumLines = await linesAt(sumsUrl, patience);
    if (!sumLines) throw new InputError(`${sumsUrl} is missing, so no file can be checked. Use another --from.`);
    const sums = sumsIn(sumsUrl, sumLines);
    const records = new Set(recordLines.map((line) => pathIn(recordsUrl, line)));
    const all = [...new Set([...records].flatMap((path) => subjectOf(path) ?? []))].sort();
    if (all.length === 0) throw new InputError(`${recordsUrl} lists no subject's recordings. Check --from.`);
    const subjects = wanted === undefined ? all : chooseSubjects(all, wanted);
    // Hidden files are no data, and can be settings that other programs obey.
    const isWanted = (path: string): boolean => [null, ...subjects].includes(subjectOf(path)) && !/(^|\/)\./.test(path);
    const files = [...sums]
      .filter(([path]) => isWanted(path) && path !== 'SHA256SUMS.txt')
      .map(([path, sha256]) => ({
        path,
        sha256,
        url: new URL(path.split('/').map(encodeURIComponent).join('/'), base),
      }))
      .sort((a, b) => Number(records.has(a.path)) - Number(records.has(b.path)));
    return { subjects, files, unsummed: [...records].filter((path) => isWanted(path) && !sums.has(path)) };
  }
  throw new InputError(`${bases[0]}RECORDS was not found, or was refused. Give a site that has the set with --from.`);
}
