import { InputError } from '../../errors/input-error.ts';
import { readDataset } from '../../recordings/dataset.ts';
import type { Dataset, ReadOptions, SourceFile } from '../../recordings/recording.ts';
import { type CohortOptions, simulateCohort } from '../../recordings/simulator/cohort.ts';
import { checkCohort } from './check-cohort.ts';
import { applyCorrections, type Corrections } from './corrections.ts';

export type ReadChoices = Omit<ReadOptions, 'onProgress'>;

export interface ChosenFiles {
  name: string;
  files: { path: string; blob: Blob }[];
}

/** Recordings as a page has them, in a form that can be sent to a worker. */
export type RecordingsSource = ((ChosenFiles & { readChoices: ReadChoices }) | { cohort: Partial<CohortOptions> }) & {
  corrections?: Corrections;
};

/** The type of an empty blob that stands for a file which the browser lists and cannot open. */
export const BROKEN_LINK = 'inode/symlink';

export function blobFile({ path, blob }: ChosenFiles['files'][number]): SourceFile {
  const read = async (offset: number, length: number): Promise<Uint8Array> => {
    if (blob.type === BROKEN_LINK)
      throw new InputError(`${path} cannot be opened. If it is a link, drop the file itself.`);
    const buffer = await blob
      .slice(offset, offset + length)
      .arrayBuffer()
      .catch(() => {
        throw new InputError(`${path} was moved or changed after it was chosen. Drop the folder again.`);
      });
    return new Uint8Array(buffer);
  };
  return { path, sizeBytes: blob.size, read };
}

/** The recordings as they are, without the corrections. */
export async function openSource(
  source: RecordingsSource,
  onProgress?: (done: number, total: number) => unknown,
): Promise<Dataset> {
  if ('cohort' in source) return simulateCohort(source.cohort);
  return readDataset(source.name, source.files.map(blobFile), {
    ...source.readChoices,
    onProgress: (done, total) => void onProgress?.(done, total),
  });
}

/** The recordings as a study uses them. Those that are simulated in the page can have no slips. */
export async function openCorrected(
  source: RecordingsSource,
  onProgress?: (done: number, total: number) => unknown,
): Promise<Dataset> {
  const dataset = applyCorrections(await openSource(source, onProgress), source.corrections);
  return 'cohort' in source ? dataset : checkCohort(dataset);
}
