import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strFromU8, strToU8 } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import { simulateCohort } from '../../recordings/simulator/cohort.ts';
import { quickStudy } from '../../testing/studies.ts';
import { rankDesigns } from '../query/by-cost.ts';
import { spreadsheetLines } from '../query/spreadsheet.ts';
import { overviewOf } from '../study.ts';
import { crc32, packArchive, unpackArchive } from './archive.ts';
import { readStudy, writeStudy } from './study-file.ts';

let study;
beforeAll(async () => {
  study = await quickStudy(simulateCohort({ subjects: 3, seizuresPerSubject: 1, rateHz: 64 }), { episodes: 1 });
}, 120_000);

function withManifest(change) {
  const entries = unpackArchive(writeStudy(study));
  const manifest = JSON.parse(strFromU8(entries['study.json']));
  change(manifest);
  return packArchive({ ...entries, 'study.json': strToU8(JSON.stringify(manifest)) });
}

test('a study and its overview read back the same', () => {
  for (const each of [study, overviewOf(study)]) expect(readStudy(writeStudy(each), 'a')).toEqual(each);
});

test('added rows are kept, default to none, and must be rising rows of the table', () => {
  const read = (addedRows) =>
    readStudy(
      withManifest((manifest) => (manifest.addedRows = addedRows)),
      'a',
    );
  expect(overviewOf(read([1, 3])).addedRows).toEqual([1, 3]);
  expect(read(undefined).addedRows).toEqual([]);
  for (const rows of [[3, 1], [study.designs.count]]) expect(() => read(rows)).toThrow(/added rows/);
});

test('the checksum is the standard CRC-32', () => expect(crc32(strToU8('123456789'))).toBe(0xcbf43926));

test('a cut or altered file is refused by name, or reads exactly as before', () => {
  const light = overviewOf(study);
  const bytes = writeStudy(light);
  const safe = (at, flip, cut) => {
    const damaged = cut ? bytes.slice(0, at) : bytes.with(at, bytes[at] ^ flip);
    let read;
    try {
      read = readStudy(damaged, 'my.eegstudy');
    } catch (error) {
      return expect(`${error.name} ${error.message}`).toMatch(
        /^InputError my.eegstudy is damaged.*run the study again/,
      );
    }
    expect(read).toEqual(light);
  };
  fc.assert(
    fc.property(
      fc.nat(bytes.length - 1),
      fc.integer({ min: 1, max: 255 }),
      fc.boolean(),
      (...args) => void safe(...args),
    ),
    { seed: 1, numRuns: 600 },
  );
});

test.each([
  [(manifest) => (manifest.version = 99), /format version 99.*Update/],
  [(manifest) => manifest.designCount++, /designs.u8 is missing or has the wrong length/],
  [(manifest) => (manifest.montage.electrodes[0] = 'X9'), /"X9" is no electrode/],
  [(manifest) => delete manifest.provenance.data.simulated, /provenance.data.simulated/],
])('a manifest that does not hold is refused (%#)', (change, message) => {
  expect(() => readStudy(withManifest(change), 'a')).toThrow(message);
});

test('text that a spreadsheet would run stays text, and numbers stay numbers', () => {
  expect([...spreadsheetLines([{ a: '=SUM(A1)', b: -1.5, c: ' @x,y', d: ['F7', 'T7'] }])].join('')).toBe(
    `a,b,c,d\n'=SUM(A1),-1.5,"' @x,y",F7 T7\n`,
  );
});

test('the bundled seizure study holds every design, with its credit, and the full cap reaches 0.88', () => {
  const seizure = readStudy(readFileSync('models/seizure.eegstudy'), 'seizure');
  expect(seizure.designs.count).toBe(32399);
  expect(seizure.provenance.data).toMatchObject({ simulated: false, credit: expect.stringContaining('Shoeb') });
  expect([...rankDesigns(seizure, { sizes: [19] })][0].auc).toBeGreaterThanOrEqual(0.88);
});
