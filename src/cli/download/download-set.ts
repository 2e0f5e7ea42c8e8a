import { statfs } from 'node:fs/promises';
import { sum } from 'd3-array';
import { InputError } from '../../errors/input-error.ts';
import { cannotWrite, makeFolder } from '../disk-writes.ts';
import type { Listener } from '../run-on-disk.ts';
import { fetchFile, heldBytesOf, type SizedFile } from './fetch-file.ts';
import { type ListedFile, listSet } from './listing.ts';
import type { PublicSet } from './public-sets.ts';
import { PATIENCE, type Patience, sizeAt } from './server.ts';

const SIZES_AT_ONCE = 6;

function describeSize(bytes: number): string {
  const [unit, size] = bytes >= 1e9 ? ['GB', 1e9] : bytes >= 1e6 ? ['MB', 1e6] : ['kB', 1e3];
  return `${(bytes / size).toFixed(1)} ${unit}`;
}

/** PhysioNet's lists give no sizes. */
async function withSizes(files: ListedFile[], patience: Patience, { update }: Listener): Promise<SizedFile[]> {
  const sized: SizedFile[] = [];
  while (sized.length < files.length) {
    const batch = files.slice(sized.length, sized.length + SIZES_AT_ONCE);
    const sizes = await Promise.all(batch.map(({ url }) => sizeAt(url, patience)));
    sized.push(...batch.map((file, i) => ({ ...file, sizeBytes: sizes[i] })));
    update('Asking for sizes', sized.length, files.length);
  }
  return sized;
}

/** Returns how many files the folder has of the set. One file's fault does not stop the others, but it is an error. */
export async function downloadSet(
  set: PublicSet,
  folder: string,
  { from, subjects: wanted, patience = PATIENCE }: { from: URL; subjects?: string; patience?: Patience },
  listener: Listener,
): Promise<number> {
  const { update, interrupt } = listener;
  interrupt(`${set.title} (${set.credit}; PhysioNet). Its licence, ${set.licence}, asks you to credit it.`);
  const { subjects, files: listed, unsummed } = await listSet(set, from, wanted, patience);
  await makeFolder(folder);
  const files = await withSizes(listed, patience, listener);
  const held = await Promise.all(files.map((file) => heldBytesOf(folder, file)));
  const total = sum(files, ({ sizeBytes }) => sizeBytes);
  const [needed, unsized] = [total - sum(held), files.filter(({ sizeBytes }) => sizeBytes === null).length];
  interrupt(
    `Subjects: ${subjects.length}. Files: ${files.length}. Size: ${describeSize(total)}, with ${describeSize(needed)} still to fetch from ${from.host}.${unsized > 0 ? ` The server gives no size for ${unsized} of the files.` : ''}`,
  );
  const disk = await statfs(folder).catch(() => null);
  if (disk?.blocks && needed > disk.bavail * disk.bsize)
    throw cannotWrite(folder, `its disk has only ${describeSize(disk.bavail * disk.bsize)} free`);

  const faults = unsummed.map((path) => `${path} has no published checksum, and was not fetched.`);
  faults.forEach((fault) => interrupt(fault));
  for (const [index, file] of files.entries()) {
    const show = (bytes: number): void => {
      held[index] = bytes;
      if (unsized > 0) update('Fetching files', index, files.length);
      else update('Fetching MB', Math.ceil(sum(held) / 1e6), Math.ceil(total / 1e6));
    };
    show(held[index]);
    const fault = await fetchFile(folder, file, patience, show);
    if (fault) {
      faults.push(fault);
      interrupt(fault);
    }
  }
  if (faults.length > 0)
    throw new InputError(
      `${folder} lacks ${faults.length} of ${files.length + unsummed.length} files, named above. The rest are whole, and repeating the command keeps them.`,
    );
  if (unsized > 0) update('Fetching files', files.length, files.length);
  return files.length;
}
