import { group } from 'd3-array';
import { fileFinder } from '../formats.ts';
import { sidecarsOf } from '../layouts/bids.ts';
import { folderOf, nameOf, pathKey, stemOf, withoutExtension } from '../paths.ts';
import { type FileWarning, reasonOf } from '../problems.ts';
import type { Dataset, ReadOptions, SourceFile } from '../recording.ts';
import { emptyListing, type LabelFile, type Listing } from './listing.ts';
import { readLabels } from './read-labels.ts';
import { withoutSienaTypos } from './siena.ts';

export interface MatchedLabels {
  byRecording: Map<string, Listing[]>;
  warnings: FileWarning[];
  /** What fits no recording, which matters in a folder and not for one file. */
  strays: FileWarning[];
  unused: Dataset['skipped'];
  skipped: Dataset['skipped'];
}

const listedKeyOf = (path: string): string => withoutSienaTypos(pathKey(withoutExtension(nameOf(path))));

/** TUSZ describes one recording several times over. The first of these that exists is read. */
const TUSZ_EXTENSIONS = ['.csv_bi', '.csv', '.tse_bi', '.tse'];

/** Reads the label files, and gives each listing to the recording that it is about. */
export async function matchLabels(
  recordingPaths: readonly string[],
  labelFiles: readonly SourceFile[],
  options: ReadOptions,
): Promise<MatchedLabels> {
  const matched: MatchedLabels = { byRecording: new Map(), warnings: [], strays: [], unused: [], skipped: [] };
  const [byStem, named] = [group(recordingPaths, stemOf), recordingFinder(recordingPaths)];
  const heirs = heirsOf(recordingPaths, labelFiles);
  const give = (paths: readonly string[], listing: Listing): void => {
    for (const path of paths) matched.byRecording.set(path, [...(matched.byRecording.get(path) ?? []), listing]);
  };
  const present = new Set(labelFiles.map(({ path }) => pathKey(path)));
  for (const file of labelFiles) {
    const [path, stem] = [file.path, pathKey(withoutExtension(file.path))];
    const rank = TUSZ_EXTENSIONS.indexOf(pathKey(path).slice(stem.length));
    if (rank > 0 && TUSZ_EXTENSIONS.slice(0, rank).some((extension) => present.has(stem + extension))) {
      matched.warnings.push({ path, text: 'Another label file of the same name was read in its place.' });
      continue;
    }
    const namesakes = [...(byStem.get(stemOf(path)) ?? []), ...(heirs.get(path) ?? [])];
    let labels: LabelFile;
    try {
      labels = await readLabels(file, options);
    } catch (error) {
      // A recording goes with its damaged label file, or its events would pass for background.
      if (namesakes.length > 0) give(namesakes, { ...emptyListing(null), fault: reasonOf(path, error) });
      else matched.skipped.push({ path, reason: reasonOf(path, error) });
      continue;
    }
    const unknown: string[] = [];

    let used = false;
    for (const listing of labels.listings) {
      const name = listing.recordingName?.replaceAll('\\', '/');
      const paths = name === undefined ? namesakes : named(name, namesakes.length === 0 ? path : '');
      used ||= paths.length > 0;
      if (name !== undefined && paths.length === 0) unknown.push(name);
      const isAmbiguous = name !== undefined && new Set(paths.map(folderOf)).size > 1;
      const fault = `${path} lists ${name}, which may be ${paths[0]} or ${paths[1]}. Write its folder too.`;
      give(paths, isAmbiguous ? { ...listing, fault } : listing);
    }
    if (used) matched.warnings.push(...labels.warnings.map((text) => ({ path, text })));
    if (unknown.length > 0)
      matched.strays.push({
        path,
        text: `Listed recordings that were not found: ${unknown.length}, such as ${unknown[0]}.`,
      });
    else if (!used)
      matched.unused.push({
        path,
        reason: `${path} holds labels for no recording. Name it after its recording, or add a column named file.`,
      });
  }
  return matched;
}

/** The recordings without a label file of their own, by the events.tsv that each inherits in BIDS. */
function heirsOf(
  recordingPaths: readonly string[],
  labelFiles: readonly SourceFile[],
): Map<string | undefined, string[]> {
  const stems = new Set(labelFiles.map(({ path }) => stemOf(path)));
  const find = fileFinder(labelFiles);
  return group(
    recordingPaths.filter((path) => !stems.has(stemOf(path))),
    (path) => sidecarsOf(path, 'events.tsv', find).at(0)?.path,
  );
}

/**
 * Finds the recordings that a list names, among those beside the list if there are any. A listed path may be longer or
 * shorter than the true one, but the folders that both have must agree.
 */
export function recordingFinder(recordingPaths: readonly string[]): (name: string, listPath: string) => string[] {
  const byName = group(recordingPaths, listedKeyOf);
  const byNumber = group(recordingPaths, (path) => Number(/^\D*(\d+)\D*$/.exec(listedKeyOf(path))?.[1]));
  // A bare number stands for the one recording that has it in its name.
  const numbered = (name: string): string[] => {
    const paths = /^\d+$/.test(name) ? byNumber.get(Number(name)) : undefined;
    return paths?.length === 1 ? paths : [];
  };
  return (name, listPath) => {
    const within = recordingPaths.some((path) => path.startsWith(folderOf(listPath))) ? folderOf(listPath) : '';
    const listedFolder = `/${pathKey(folderOf(name.replace(/^(\.{0,2}\/)+/, '')))}`;
    return (byName.get(listedKeyOf(name)) ?? numbered(name)).filter((path) => {
      const folder = `/${pathKey(folderOf(path))}`;
      return path.startsWith(within) && (folder.endsWith(listedFolder) || listedFolder.endsWith(folder));
    });
  };
}
