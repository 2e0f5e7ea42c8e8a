import { deflateRawSync } from 'node:zlib';
import CRC32 from 'crc-32';
import fc from 'fast-check';
import { Zip, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { datasetOf, filesOf, flatEdf } from '../../testing/recording-files.ts';
import { expandZips } from './expand.ts';

const expand = (zip) => expandZips('clinic', filesOf({ 'a.zip': zip }), [], []);
const noise = Uint8Array.from({ length: 300_000 }, (_, i) => Math.sin(i * i) * 20);

test.each([0, 6])(
  'pieces of an entry packed at level %i read back the same, in any order and at once',
  async (level) => {
    const [file] = await expand(zipSync({ 'a.bin': noise }, { level }));
    const pieces = fc.asyncProperty(fc.array(fc.tuple(fc.nat(310_000), fc.nat(100_000))), async (ranges) => {
      const read = await Promise.all(ranges.map(([offset, length]) => file.read(offset, length)));
      ranges.forEach(([offset, length], i) =>
        expect(Buffer.compare(read[i], noise.subarray(offset, offset + length))).toBe(0),
      );
    });
    await fc.assert(pieces, { seed: 1, numRuns: 30 });
  },
);

test('a step back beyond the kept history starts the entry again', async () => {
  const bytes = new Uint8Array(80 * 2 ** 20).fill(7, 10, 12);
  bytes.fill(9, -1);
  // Node packs this many times faster than the library does.
  const [parts, entry] = [[], { filename: 'a.bin', size: bytes.length, crc: CRC32.buf(bytes), compression: 8 }];
  const zip = new Zip((_, part) => parts.push(part));
  zip.add(entry);
  entry.ondata(null, deflateRawSync(bytes), true);
  zip.end();
  const [file] = await expand(new Uint8Array(Buffer.concat(parts)));
  expect([...(await file.read(bytes.length - 2, 5)), ...(await file.read(9, 2))]).toEqual([0, 9, 0, 7]);
});

test('the start of an entry is read without the rest of the zip', async () => {
  const [zip] = filesOf({ 'a.zip': zipSync({ 'a.bin': noise }) });
  let readBytes = 0;
  const counted = { ...zip, read: (offset, length) => ((readBytes += length), zip.read(offset, length)) };
  await (await expandZips('clinic', [counted], [], []))[0].read(0, 256);
  expect(readBytes).toBeLessThan(zip.sizeBytes * 0.75);
});

test.each([
  [
    { 'x.zip': zipSync({ 'test/anna/a.edf': flatEdf(), 'test/b/a.edf': flatEdf(), '__MACOSX/test/a.edf': noise }) },
    ['anna/a.edf', 'b/a.edf'],
  ],
  [
    { 'anna.zip': zipSync({ 'a.edf': flatEdf() }), 'x.zip': zipSync({ 'ben\\a.edf': flatEdf() }) },
    ['anna/a.edf', 'ben/a.edf'],
  ],
  [{ 'anna.zip': zipSync({ 'a.edf': flatEdf() }), 'anna/a.edf': flatEdf(), 'bad.zip': 'PK' }, ['anna/a.edf']],
])('zips give their files the places that unpacking would: %#', async (files, paths) => {
  expect((await datasetOf(files)).entries.map(({ recording }) => recording.path)).toEqual(paths);
});

test.each([0, 6])('a changed byte at level %i fails the checksum', async (level) => {
  const zip = zipSync({ 'a.bin': noise }, { level });
  zip[5000] ^= 1;
  await expect((await expand(zip))[0].read(0, noise.length)).rejects.toThrow(/a.zip is damaged/);
});
