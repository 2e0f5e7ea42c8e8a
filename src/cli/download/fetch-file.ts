import { createHash } from 'node:crypto';
import { constants, createReadStream, type Stats } from 'node:fs';
import { lstat, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { cannotWrite, causeOf, makeFolder } from '../disk-writes.ts';
import type { ListedFile } from './listing.ts';
import { type Answer, ask, type Patience } from './server.ts';

export interface SizedFile extends ListedFile {
  sizeBytes: number | null;
}

const CHECKSUM_TRIES = 3;

async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of createReadStream(path)) hash.update(piece);
  return hash.digest('hex');
}

/** The checksum is in the name, so that a download resumes only from a piece of the same file. */
const partialOf = (folder: string, { path, sha256 }: ListedFile): string =>
  join(folder, `${path}.${sha256.slice(0, 8)}.partial`);

const statsOf = (path: string): Promise<Stats | null> => lstat(path).catch(() => null);

/** How much of a file is on the disk, whole or in part. */
export async function heldBytesOf(folder: string, file: SizedFile): Promise<number> {
  if (await statsOf(join(folder, file.path))) return file.sizeBytes ?? 0;
  return Math.min((await statsOf(partialOf(folder, file)))?.size ?? 0, file.sizeBytes ?? 0);
}

async function linkOnTheWay(folder: string, file: ListedFile): Promise<string | null> {
  for (let path = dirname(file.path); path !== '.'; path = dirname(path))
    if ((await statsOf(join(folder, path)))?.isSymbolicLink()) return join(folder, path);
  const partial = await statsOf(partialOf(folder, file));
  return partial && (!partial.isFile() || partial.nlink > 1) ? partialOf(folder, file) : null;
}

/** Adds what the partial file lacks. Returns the status of a refusal, or null. */
async function complete(
  partial: string,
  { url, sizeBytes }: SizedFile,
  patience: Patience,
  onBytes: (held: number) => void,
): Promise<number | null> {
  const refuse = (error: unknown): never => {
    throw cannotWrite(partial, causeOf(error));
  };
  const handle = await open(partial, constants.O_WRONLY | constants.O_CREAT).catch(refuse);
  try {
    let held = (await handle.stat()).size;
    const take = async ({ status, body }: Answer): Promise<number | null> => {
      // There is nothing beyond what is held, and the checksum decides.
      if (status === 416) return null;
      if (status !== 200 && status !== 206) return status;
      // The server ignores ranges.
      if (status === 200) held = 0;
      for await (const piece of body) {
        if (held + piece.length > (sizeBytes ?? Infinity)) return null;
        for (let at = 0; at < piece.length;) {
          const { bytesWritten } = await handle.write(piece, at, piece.length - at, held).catch(refuse);
          [at, held] = [at + bytesWritten, held + bytesWritten];
        }
        onBytes(held);
      }
      if (held < (sizeBytes ?? 0)) throw new Error('the answer ended early');
      return null;
    };
    const refusal = await ask(url, patience, take, { heldBytes: () => held });
    await handle.sync().catch(refuse);
    return refusal;
  } finally {
    await handle.close();
  }
}

/** A file takes its name only once its checksum is right. Returns why this one file failed, or null. */
export async function fetchFile(
  folder: string,
  file: SizedFile,
  patience: Patience,
  onBytes: (held: number) => void,
): Promise<string | null> {
  const [target, partial] = [join(folder, file.path), partialOf(folder, file)];
  if (await statsOf(target))
    return (await sha256Of(target).catch(() => null)) === file.sha256
      ? null
      : `${target} is not the published file, and is left as it is. Move it away to fetch that.`;
  const link = await linkOnTheWay(folder, file);
  if (link) return `${link} is a link, which may lead out of ${folder}. Move it away to fetch ${file.path}.`;
  await makeFolder(dirname(target));
  for (let tries = 0; tries < CHECKSUM_TRIES; tries++) {
    const refusal = await complete(partial, file, patience, onBytes);
    if (refusal !== null) {
      if ((await statsOf(partial))?.size === 0) await rm(partial);
      return `The server answered ${refusal} for ${file.url}. Try later, or another --from.`;
    }
    if ((await sha256Of(partial)) === file.sha256) {
      await rename(partial, target).catch((error) => {
        throw cannotWrite(target, causeOf(error));
      });
      return null;
    }
    await rm(partial);
  }
  return `${file.path} failed its checksum ${CHECKSUM_TRIES} times, and was not kept. Try later, or another --from.`;
}
