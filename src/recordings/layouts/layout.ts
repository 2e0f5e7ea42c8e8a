import { extensionsOf, FORMATS } from '../formats.ts';
import { nameOf } from '../paths.ts';
import type { DatasetEntry, Split } from '../recording.ts';
import { publicSetOf, publicSubjectOf, samePersonAs, TUSZ } from './public-sets.ts';

const SPLITS = new Map<string, Split>([
  ['train', 'train'],
  ['dev', 'validation'],
  ['val', 'validation'],
  ['validation', 'validation'],
  ['eval', 'test'],
  ['dev_test', 'test'],
  ['test', 'test'],
]);

const foldersOf = (path: string): string[] => path.split('/').slice(0, -1);

export function splitOf(path: string): Split | null {
  return foldersOf(path).flatMap((folder) => SPLITS.get(folder.toLowerCase()) ?? [])[0] ?? null;
}

/**
 * The BIDS subject in a path, else the nearest folder that could be a person's. Null where there is neither.
 * Sessions are passed over, since one person taken for two could end up on both sides of a split.
 */
function subjectInPath(path: string): string | null {
  const label = /(?:^|[/_])sub-([a-z0-9]+)/i.exec(path)?.[1];
  if (label) return `sub-${label}`;
  const isPersonal = (folder: string): boolean =>
    !SPLITS.has(folder.toLowerCase()) &&
    !FORMATS.flatMap(extensionsOf).includes(`.${folder.toLowerCase()}`) &&
    !/^(eeg|raw|recordings|ses-.*|openbcisession.*|(session|day|night|visit|run)[\s_-]*\d+)$/i.test(folder);
  return foldersOf(path).findLast(isPersonal) ?? null;
}

/** BIDS keeps earlier and later forms of the same recordings in these folders. */
export function isBidsCopy(path: string): boolean {
  return /(^|\/)(derivatives|sourcedata)\//.test(path);
}

/** Null where neither the file's name nor its folders say whose it is. */
export function subjectOf(path: string): string | null {
  const subject = publicSubjectOf(path) ?? subjectInPath(path);
  return subject === null ? null : samePersonAs(subject);
}

function layoutOfPath(path: string): string {
  if (/^sub-[a-z0-9]+_/i.test(nameOf(path))) return 'BIDS';
  return publicSetOf(path)?.layout ?? (subjectInPath(path) === null ? 'loose files' : 'a folder a subject');
}

/** Names the layout of some recordings, with the citations of the public datasets among them. */
export function describeLayout(paths: readonly string[]): { layout: string; credits: string[] } {
  return {
    layout: [...new Set(paths.map(layoutOfPath))].join(' and '),
    credits: [...new Set(paths.flatMap((path) => publicSetOf(path)?.credit ?? []))],
  };
}

const ORDER: readonly (Split | null)[] = [null, 'train', 'validation', 'test'];

/** A split that has one person on two sides would flatter every score, so it is mended or dropped. */
export function withSoundSplits(entries: DatasetEntry[], warnings: string[]): DatasetEntry[] {
  const latest = new Map<string, Split | null>();
  for (const { subject, split } of entries) {
    if (ORDER.indexOf(split) >= ORDER.indexOf(latest.get(subject) ?? null)) latest.set(subject, split);
  }
  const straddling = entries.find(({ subject, split }) => latest.get(subject) !== split);
  if (!straddling) return entries;
  // Releases of TUSZ before the second have a few patients in two sets, and the split is worth keeping for the rest.
  if (entries.every(({ recording, split }) => split && publicSetOf(recording.path) === TUSZ)) {
    warnings.push(
      `Patients in more than one split, such as ${straddling.subject}, were moved wholly to the later one.`,
    );
    return entries.map((entry) => ({ ...entry, split: latest.get(entry.subject)! }));
  }
  warnings.push(
    `${straddling.subject} is in more than one split, so the train, validation and test folders were ignored.`,
  );
  return entries.map((entry) => ({ ...entry, split: null }));
}
