import { closeSync, openSync, readSync, type Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { InputError, messageOf } from '../errors/input-error.ts';
import { extensionsOf, formatOf, FORMATS } from '../recordings/formats.ts';
import { sidecarPaths } from '../recordings/layouts/bids.ts';
import { checkLimit } from '../recordings/limits.ts';
import { hasExtension, nameOf, pathKey, stemOf, withoutExtension } from '../recordings/paths.ts';
import type { Placement, ReadOptions, SourceFile } from '../recordings/recording.ts';
import { coordinateSystemOf, readOwnSites } from '../recordings/sites/placement.ts';
import { kindOf } from '../recordings/sort-files.ts';
import { unreadFormatReason } from '../recordings/unread-formats.ts';
import { isZip } from '../recordings/zip/expand.ts';

/** `stamp` changes whenever the file does. Unlike the time of modification, the time of change cannot be copied. */
export type DiskFile = SourceFile & { stamp: string };

export async function filesAt(location: string, options: ReadOptions): Promise<{ name: string; files: DiskFile[] }> {
  const name = basename(resolve(location));
  if (await isFolder(location)) {
    const files = await listFiles(location);
    return { name, files: [...files, ...(await inheritedFiles(location, files))] };
  }
  if (isZip(location)) return { name: withoutExtension(name), files: [await diskFile(location)] };
  const { file, sidecars } = await fileWithSidecars(location, options);
  return { name: withoutExtension(name), files: [file, ...sidecars] };
}

/** Reads the table of `--sites`, with its coordsystem.json if it is a BIDS list of electrodes. */
export async function openSites({
  sites,
  ...options
}: ReadOptions & { sites?: string }): Promise<Placement | undefined> {
  if (sites === undefined) return undefined;
  if (await isFolder(sites))
    throw new InputError(`${sites} is a folder. Give the table of sites, with the columns name, x, y and z.`);
  const system = coordinateSystemOf(basename(sites), await readdir(dirname(sites)).catch(() => []));
  return readOwnSites(
    await diskFile(sites),
    system ? await diskFile(join(dirname(sites), system)) : undefined,
    options,
  );
}

export async function isFolder(location: string): Promise<boolean> {
  return (await stat(location).catch(refuse(location))).isDirectory();
}

/** A file, and the labels and data beside it that it may need. A recording's companion stands for its header. */
export async function fileWithSidecars(
  location: string,
  options: ReadOptions,
): Promise<{ file: DiskFile; sidecars: DiskFile[] }> {
  let file = await diskFile(location);
  const unread = await unreadFormatReason(file);
  if (unread) throw new InputError(unread);
  const folder = dirname(location);
  const names = await readdir(folder).catch(() => []);
  const owner = FORMATS.find(({ companions }) => hasExtension(location, companions));
  if (owner) {
    const wanted = withoutExtension(file.path) + extensionsOf(owner)[0];
    const header = names.find((name) => pathKey(name) === pathKey(wanted));
    if (header) file = await diskFile(join(folder, header));
    // Programs of every kind write .dat files.
    else if (!/\.dat$/i.test(location))
      throw new InputError(`${location} needs its ${owner.name} header. Put ${wanted} in the same folder.`);
  }
  const sidecars: DiskFile[] = [];
  for (const name of names) {
    const isCompanion = hasExtension(name, formatOf(file.path)?.companions);
    const isNamesake = stemOf(name) === stemOf(file.path);
    const entities = /^(.*?)(?:space-[^_]+_)?(?:electrodes\.tsv|coordsystem\.json)$/i.exec(name)?.[1];
    const isAboutSites = name !== file.path && entities !== undefined && file.path.startsWith(entities);
    const isInherited = applies(name, file.path);
    const isList = /summary|seizures|^(labels|annotations|events)[._-]/i.test(name);
    if (name === file.path || !(isCompanion || isNamesake || isList || isAboutSites || isInherited)) continue;
    const sidecar = await diskFile(join(folder, name)).catch(() => null);
    const kind = sidecar && (await kindOf(sidecar, options).catch(() => null));
    if (sidecar && (isCompanion || isAboutSites || isInherited || kind === 'labels' || kind === 'channels'))
      sidecars.push(sidecar);
  }
  return { file, sidecars: [...sidecars, ...(await inheritedFiles(folder, [file, ...sidecars]))] };
}

const INHERITED = /(?:^|_)(events\.tsv|channels\.tsv|eeg\.json|electrodes\.tsv|coordsystem\.json)$/i;

function applies(sidecarName: string, recordingPath: string): boolean {
  const ending = INHERITED.exec(sidecarName)?.[1].toLowerCase();
  return (
    ending !== undefined &&
    sidecarPaths(nameOf(recordingPath), ending).includes(pathKey(sidecarName).replace(/space-[^_]+_/, ''))
  );
}

/** The sidecars that these files inherit from above a folder which is part of a BIDS dataset, as if they lay in it. */
async function inheritedFiles(folder: string, files: readonly SourceFile[]): Promise<DiskFile[]> {
  const found: DiskFile[] = [];
  for (let at = resolve(folder); /^(eeg$|ses-|sub-)/i.test(basename(at));) {
    at = dirname(at);
    for (const name of await readdir(at).catch(() => [])) {
      if (!files.some(({ path }) => applies(name, path)) || [...files, ...found].some(({ path }) => path === name))
        continue;
      found.push(fileAt(join(at, name), name, await stat(join(at, name)).catch(() => null)));
    }
  }
  return found;
}

/** Every file under a folder, sorted by path. Hidden folders such as `.git` are not entered. */
export async function listFiles(folder: string): Promise<DiskFile[]> {
  if (!(await isFolder(folder))) {
    throw new InputError(`${folder} is a file. Give the folder that holds the recordings.`);
  }
  const files: DiskFile[] = [];
  const entered = new Set<string>();
  // Links are followed last, so that a folder which is also linked to is listed once, under its own name.
  const [folders, links] = [[''], [] as string[]];
  for (let prefix = folders.pop(); prefix !== undefined; prefix = folders.pop() ?? links.shift()) {
    const location = join(folder, prefix);
    const real = await realpath(location).catch(refuse(location));
    if (entered.has(real)) continue;
    entered.add(real);
    for (const entry of await readdir(location, { withFileTypes: true }).catch(refuse(location))) {
      checkLimit(folder, 'files', files.length);
      const path = prefix + entry.name;
      // A broken link is listed, so that a recording that was never downloaded is reported when it is read.
      const stats = await stat(join(folder, path)).catch(() => null);
      if (!stats || stats.isFile()) files.push(fileAt(join(folder, path), path, stats));
      else if (stats.isDirectory() && !entry.name.startsWith('.'))
        (entry.isSymbolicLink() ? links : folders).push(`${path}/`);
    }
  }
  return files.sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** One file, whose `path` is its name alone. */
export async function diskFile(location: string): Promise<DiskFile> {
  const stats = await stat(location).catch(refuse(location));
  if (!stats.isFile()) throw new InputError(`${location} is not a file. Give the path of a recording.`);
  return fileAt(location, basename(location), stats);
}

/** Opens the file for each read, because a dataset can have more files than a process may hold open. */
function readAt(location: string, offset: number, length: number): Uint8Array<ArrayBuffer> {
  const descriptor = openSync(location, 'r');
  try {
    const bytes = new Uint8Array(length);
    let filled = 0;
    for (let count = 1; count > 0 && filled < length; filled += count)
      count = readSync(descriptor, bytes, filled, length - filled, offset + filled);
    return bytes.subarray(0, filled);
  } finally {
    closeSync(descriptor);
  }
}

function fileAt(location: string, path: string, stats: Stats | null): DiskFile {
  const sizeBytes = stats?.size ?? 0;
  return {
    path,
    sizeBytes,
    stamp: [sizeBytes, stats?.mtimeMs, stats?.ctimeMs].join(),
    // Most reads are short, and would wait longer for Node's thread pool than for the disk. Other events go first.
    read: (offset, length) =>
      setImmediate()
        .then(() => readAt(location, offset, Math.max(0, Math.min(length, sizeBytes - offset))))
        .catch(refuse(location)),
  };
}

function refuse(location: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw new InputError(
      error.code === 'ENOENT' || error.code === 'ENOTDIR'
        ? `${location} does not exist. Check the path, and if it is a link, what it points to.`
        : `${location} cannot be read (${messageOf(error)}). Check its permissions.`,
    );
  };
}
