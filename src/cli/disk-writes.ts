import { randomInt } from 'node:crypto';
import { mkdir, open, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { normalize } from 'node:path';
import { sum } from 'd3-array';
import { InputError } from '../errors/input-error.ts';

export const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of its path is not a folder',
  EISDIR: 'it is a folder',
  EEXIST: 'a file has that name',
  ENAMETOOLONG: 'its name is too long',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the limit on the size of a file is reached',
};

export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

export const cannotWrite = (path: string, cause: string): InputError =>
  new InputError(`${path} cannot be written: ${cause}. Mend that, or choose another place.`);

/** Process ids repeat across the nodes of a cluster, so the number is random. */
export const temporaryFor = (path: string): string => `${path}.${randomInt(1e9, 1e10)}.partial`;

/** Smaller files are written in one piece, as each piece costs a call to the system. */
const JOINED_BYTES = 2 ** 20;

/** The file is either what it was before or whole, even if the disk fills or, with `flush`, the power fails. */
export async function writeAtomically(path: string, bytes: Uint8Array | Uint8Array[], flush = true): Promise<void> {
  const temporary = temporaryFor(path);
  try {
    const file = await open(temporary, 'wx');
    try {
      await writeFile(
        file,
        Array.isArray(bytes) && sum(bytes, ({ length }) => length) < JOINED_BYTES ? Buffer.concat(bytes) : bytes,
      );
      if (flush) await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw cannotWrite(path, causeOf(error));
  }
}

/** The path is read as `join` will read it, to which '' and 'absent/..' are the current folder. */
export function isNewOrEmpty(folder: string): Promise<boolean> {
  return readdir(normalize(folder)).then(
    (names) => names.length === 0,
    (error) => {
      if (error.code !== 'ENOENT') throw cannotWrite(folder, causeOf(error));
      return true;
    },
  );
}

export async function makeFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch((error) => {
    throw cannotWrite(path, causeOf(error));
  });
}
