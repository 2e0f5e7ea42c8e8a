import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cohortFiles } from '../src/recordings/simulator/cohort-files.ts';
import { simulateCohort } from '../src/recordings/simulator/cohort.ts';

/** Its six electrodes make four designs of two, and two of three. */
export const SMALL_COHORT = {
  subjects: 3,
  seizuresPerSubject: 1,
  rateHz: 128,
  electrodes: ['F7', 'T7', 'P7', 'F8', 'T8', 'P8'],
};

export async function writeFiles(folder, files) {
  for await (const { path, bytes } of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

/** A study of it takes a fraction of the time that the smallest cohort of the command or the page does. */
export const writeSmallCohort = (folder, options = {}) =>
  writeFiles(folder, cohortFiles(simulateCohort({ ...SMALL_COHORT, ...options })));
