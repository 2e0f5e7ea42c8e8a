import { InputError } from '../../errors/input-error.ts';
import { LIMITS } from '../../recordings/limits.ts';
import { BROKEN_LINK, type ChosenFiles } from '../../study/plan/source.ts';

/** A single folder gives the study its name, and paths are taken from within it. */
function gather(files: ChosenFiles['files']): ChosenFiles {
  const [top] = files[0]?.path.split('/') ?? [''];
  if (files.length > 0 && files.every(({ path }) => path.startsWith(`${top}/`))) {
    return { name: top, files: files.map(({ path, blob }) => ({ path: path.slice(top.length + 1), blob })) };
  }
  return { name: files.length === 1 ? top.replace(/\.\w+$/, '') : 'The dropped selection', files };
}

export function pickedFiles(files: readonly File[]): ChosenFiles {
  return gather(files.map((blob) => ({ path: blob.webkitRelativePath || blob.name, blob })));
}

const brokenLink = (): Blob => new Blob([], { type: BROKEN_LINK });

/** Must be called within the drop event, after which the browser withdraws the items. */
export async function droppedFiles({ items, files: loose }: DataTransfer): Promise<ChosenFiles> {
  const waiting = [...items].map((item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (waiting.length === 0) return pickedFiles([...loose]);
  const files: ChosenFiles['files'] = [];
  for (const entry of waiting) {
    if (waiting.length > 2 * LIMITS.files.most) {
      throw new InputError(
        `This folder holds more than ${LIMITS.files.most.toLocaleString('en')} files. Drop the folder with the recordings alone.`,
      );
    }
    if (entry.isFile) {
      const blob = await new Promise<Blob>((resolve) =>
        (entry as FileSystemFileEntry).file(resolve, () => resolve(brokenLink())),
      );
      files.push({ path: entry.fullPath.slice(1), blob });
      continue;
    }
    // A repository's own files can outnumber the recordings. Those of DataLad tell that links may be missing.
    if (entry.name === '.git') continue;
    // A reader gives a folder's entries a hundred at a time.
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const nextBatch = (): Promise<FileSystemEntry[]> =>
      new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    try {
      for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) waiting.push(...batch);
    } catch {
      files.push({ path: entry.fullPath.slice(1), blob: brokenLink() });
    }
  }
  return gather(files);
}
