import { constants, existsSync, statSync } from 'node:fs';
import { access, open, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { InputError } from '../errors/input-error.ts';
import { STORED_RESULTS } from '../experiments/registry.ts';
import { bytesOf } from '../study/file/archive.ts';
import { BUNDLED_STUDIES } from '../study/file/bundled.ts';
import { readStudy, STUDY_EXTENSION } from '../study/file/study-file.ts';
import type { Study } from '../study/study.ts';
import { packagePath } from './package-path.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of its path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
};

export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** Opens a study file, or a bundled study by its name. */
export async function openStudy(nameOrPath: string): Promise<Study> {
  const names = BUNDLED_STUDIES.map(({ id }) => id);
  const bundled = names.includes(nameOrPath) && !statSync(nameOrPath, { throwIfNoEntry: false })?.isFile();
  const bytes = await readFile(bundled ? packagePath(`models/${nameOrPath}${STUDY_EXTENSION}`) : nameOrPath).catch(
    (error) => {
      throw new InputError(
        `${nameOrPath} cannot be read: ${causeOf(error)}. Give an ${STUDY_EXTENSION} file or a bundled name (${names.join(', ')}).`,
      );
    },
  );
  return readStudy(bytes, nameOrPath, STORED_RESULTS);
}

const cannotWrite = (path: string, cause: string): InputError =>
  new InputError(`${path} cannot be written: ${cause}. Mend that, or choose another place.`);

/** Fails before the work is done, not after. */
export async function checkWritable(path: string): Promise<void> {
  if (existsSync(path) && statSync(path).isDirectory()) throw cannotWrite(path, CAUSES.EISDIR);
  await access(dirname(resolve(path)), constants.W_OK).catch((error) => {
    throw cannotWrite(path, error.code === 'ENOENT' ? 'its folder does not exist' : causeOf(error));
  });
}

/** The file is either what it was before or whole, even if the disk fills or the power fails. */
export async function writeAtomically(path: string, bytes: Uint8Array | Uint8Array[]): Promise<void> {
  const temporary = `${path}.${process.pid}.partial`;
  try {
    const file = await open(temporary, 'w');
    try {
      await writeFile(file, bytes);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw cannotWrite(path, causeOf(error));
  }
}

/** The experiments in a file, if it holds this same study. They still hold, and can have taken hours. */
export async function resultsAt(path: string, study: Study): Promise<Study['results'] | null> {
  const there = await openStudy(resolve(path)).catch(() => null);
  const equal = (part: (study: Study) => ArrayBufferView): boolean =>
    Buffer.compare(bytesOf(part(there!)), bytesOf(part(study))) === 0;
  return there && equal(({ designs }) => designs.bits) && equal(({ scores }) => scores.auc) ? there.results : null;
}
