// Detections have the names of label files. So they go into a folder of their own, away from the recordings, and
// replace only files that a list in that folder shows to be earlier detections that nobody has edited.

import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, realpath, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../errors/input-error.ts';
import { eventsPathOf } from '../recordings/labels/bids.ts';
import { pathKey, withoutExtension } from '../recordings/paths.ts';
import { isFolder, listFiles } from './disk-files.ts';
import { isNewOrEmpty, makeFolder, writeAtomically } from './disk-writes.ts';

const LIST = '.detections.sha256';

const lineOf = (path: string, bytes: Uint8Array): string =>
  `${createHash('sha256').update(bytes).digest('hex')}  ${encodeURI(path.toWellFormed())}\n`;

/** Resolves the links in as much of a path as exists. */
const placeOf = (path: string): Promise<string> =>
  realpath(path).catch(async () =>
    dirname(path) === path ? path : join(await placeOf(dirname(path)), basename(path)),
  );

async function isWithin(path: string, folder: string): Promise<boolean> {
  const [inner, outer] = await Promise.all([path, folder].map((own) => placeOf(resolve(own))));
  return join(inner, sep).startsWith(join(outer, sep));
}

/** The earlier detections in a folder. Any other file there is refused. */
async function earlierIn(folder: string): Promise<string[]> {
  if (await isNewOrEmpty(folder)) return [];
  const refusal = (cause: string): InputError =>
    new InputError(`${folder} ${cause}, so nothing is written there. Name a new folder with --out.`);
  if (!existsSync(join(folder, LIST))) throw refusal('holds other files than detections');
  const list = await readFile(join(folder, LIST), 'utf8');
  const paths = (await listFiles(folder)).map(({ path }) => path).filter((path) => !basename(path).startsWith('.'));
  for (const path of paths)
    if (!path.endsWith('_events.tsv') || !list.includes(lineOf(path, await readFile(join(folder, path)))))
      throw refusal(`holds ${path}, which was added or changed since the last detections`);
  return paths;
}

/** The folder for the detections in these recordings. It fails before the work is done, not after. */
export async function detectionsFolder(recordings: string, wanted?: string): Promise<string> {
  const name = basename(resolve(recordings));
  const own = `${(await isFolder(recordings)) ? name : withoutExtension(name)}-detections`;
  const folder = wanted ?? ((await isWithin(own, recordings)) ? join(recordings, '..', own) : own);
  if (await isWithin(folder, recordings))
    throw new InputError(
      `${folder} lies among the recordings, where detections would be read as labels. Name another folder with --out.`,
    );
  await earlierIn(folder);
  return folder;
}

/** Each recording's events file, where BIDS would keep it. Names that would clash are numbered. */
export function eventsPathsOf(recordingPaths: readonly string[]): string[] {
  const taken = new Set<string>();
  return recordingPaths.map((recordingPath) => {
    // The names in a zip may be anything.
    const parts = recordingPath.split(/[/\\]/).filter((part) => part !== '');
    const usual = eventsPathOf(parts.map((part) => part.replace(/^\./, '_')).join('/'));
    let path = usual;
    for (let copy = 2; taken.has(pathKey(path)); copy++) path = usual.replace(/_events\.tsv$/, `-${copy}$&`);
    taken.add(pathKey(path));
    return path;
  });
}

export async function writeDetections(folder: string, files: readonly { path: string; text: string }[]): Promise<void> {
  for (const path of await earlierIn(folder)) await rm(join(folder, path));
  await makeFolder(folder);
  // The list comes first, so that a run which is cut short can be repeated.
  const lines = files.map(({ path, text }) => lineOf(path, Buffer.from(text)));
  await writeAtomically(join(folder, LIST), Buffer.from(lines.join('')));
  for (const { path, text } of files) {
    await makeFolder(dirname(join(folder, path)));
    await writeAtomically(join(folder, path), Buffer.from(text), false);
  }
}
