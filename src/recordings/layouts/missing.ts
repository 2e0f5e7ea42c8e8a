// Files that stand for absent ones, and files that nothing read. Neither may go without a word.
import { group } from 'd3-array';
import { InputError } from '../../errors/input-error.ts';
import { extensionsOf, FORMAT_WORDS, formatOf, FORMATS } from '../formats.ts';
import { folderOf, hasExtension, isHidden, stemOf } from '../paths.ts';
import { reasonOf } from '../problems.ts';
import type { Dataset, ReadOptions, SourceFile } from '../recording.ts';
import { openBlocks } from '../text/blocks.ts';
import { sidecarPaths } from './bids.ts';
import { isBidsCopy } from './layout.ts';
import { findSubjectColumns } from './subjects.ts';

export const FETCH_LINKED =
  'In a DataLad dataset, run "datalad get" and then "datalad unlock", which puts files in place of the links.';

/** What git-annex and Git LFS leave in a file's place, and what a link becomes in a zip or on Windows. */
const POINTER = /^((\.\.\/)*(\.git)?\/annex\/objects\/|version https:\/\/git-lfs)/;
const MOST_POINTER_BYTES = 1024;

/** Makes each pointer and broken link say what it is when it is read, so that it passes for no samples or labels. */
export async function withPointersRefused(files: readonly SourceFile[]): Promise<SourceFile[]> {
  const checked: SourceFile[] = [];
  for (const file of files) {
    const { path, sizeBytes } = file;
    const isPointer =
      sizeBytes < MOST_POINTER_BYTES &&
      (await file.read(0, 128).then(
        (bytes) => POINTER.test(String.fromCharCode(...bytes)),
        () => sizeBytes === 0,
      ));
    const reason = `${path} is a link or pointer to a file that is not there. Fetch or copy the file itself. ${FETCH_LINKED}`;
    checked.push(
      isPointer ? { path, sizeBytes: MOST_POINTER_BYTES, read: () => Promise.reject(new InputError(reason)) } : file,
    );
  }
  return checked;
}

/** Neither samples nor labels: documents, pictures, code, what this program writes, and the bookkeeping of datasets. */
const NOT_DATA =
  /\.(md|rst|pdf|docx?|pptx?|html?|png|jpe?g|gif|svg|mp4|avi|wav|py|ipynb|m|r|js|sh|ya?ml|toml|ini|cff|bib|nii(\.gz)?|bvec|bval|eegstudy|eegshard|features|step|partial|lock|out|log)$|(^|\/)(readme|licen[cs]e|changes|changelog|authors|citation|records|subject-info|sha\d+sums|md5sums|annotators|thumbs\.db)[^/]*$|(^|[/_])(participants|scans|sessions|electrodes|channels)\.tsv$|(^|\/)(code|stimuli|phenotype)\/|(^|[/_])(dataset_description|participants|scans|sessions|eeg|events|channels|electrodes|coordsystem)\.json$/i;

async function whyUnread(file: SourceFile, options: ReadOptions, areAllLabelled: boolean): Promise<string | null> {
  const { path } = file;
  if (NOT_DATA.test(path)) return null;
  await file.read(0, 1);
  const owner = FORMATS.find(({ companions }) => hasExtension(path, companions));
  if (owner)
    return `${path} may be part of a ${owner.name} recording, but no ${extensionsOf(owner)[0]} file names it. Put that beside it.`;
  if (!/\.(csv|tsv|txt)$/i.test(path))
    return `${path} is in no format that is read. Export a recording as ${FORMAT_WORDS.names}, and labels as a table.`;
  const { text } = await (await openBlocks(file, options, []))(0);
  const columns = findSubjectColumns(text);
  // A list of files has nothing to add where each has its labels.
  if (!/\d/.test(text) || (areAllLabelled && columns && columns.file >= 0)) return null;
  return `${path} was read neither as samples nor as labels. Give labels the columns onset, duration and label, and samples a column for each electrode, such as Fp1.`;
}

/** The files among these that may be recordings or labels, each with why it was not read. */
export async function listUnread(
  files: readonly SourceFile[],
  options: ReadOptions,
  areAllLabelled: boolean,
): Promise<Dataset['skipped']> {
  const skipped: Dataset['skipped'] = [];
  for (const file of files) {
    const reason = await whyUnread(file, options, areAllLabelled).catch((error) => reasonOf(file.path, error));
    if (reason) skipped.push({ path: file.path, reason });
  }
  return skipped;
}

/** A browser leaves links out of a folder without a word, so their sidecars are all that shows of those recordings. */
export function listAbsent(files: readonly SourceFile[]): Dataset['skipped'] {
  const isSidecar = (path: string): boolean => /_(eeg\.json|(channels|events)\.(tsv|json))$/i.test(path);
  const own = files.map(({ path }) => path).filter((path) => /(^|\/)eeg\/sub-[^/]*_task-[^/]*$/i.test(path));
  const present = own.filter((path) => !isSidecar(path));
  const applied = new Set(present.flatMap((path) => sidecarPaths(path, 'eeg').map(stemOf)));
  const orphans = own.filter((path) => isSidecar(path) && !applied.has(stemOf(path)) && !isBidsCopy(path));
  return [...group(orphans, stemOf).values()].map(([path]) => ({
    path,
    reason: `${path} describes a recording that is not there. If that is a link, a browser leaves it out. ${FETCH_LINKED}`,
  }));
}

/** Hidden files with a recording's extension, other than those that macOS writes beside each file. */
export function listHidden(files: readonly SourceFile[]): Dataset['skipped'] {
  return files
    .filter(({ path }) => /(^|\/)\.[^_/][^/]*$/.test(path) && !isHidden(folderOf(path)) && formatOf(path))
    .map(({ path }) => ({
      path,
      reason: `${path} is a hidden file. To use it, take the dot from the start of its name.`,
    }));
}
