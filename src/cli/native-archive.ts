import { promisify } from 'node:util';
import { deflateRaw } from 'node:zlib';
import { Zip, type ZipInputFile } from 'fflate';
import { ARCHIVE_DATE, crc32, type Entries, withChecksums } from '../study/file/archive.ts';

const DEFLATED = 8;

/** As `packArchive`, in pieces. Node's own deflate is three times as fast, and packs several entries at once. */
export async function packNatively(own: Entries): Promise<Uint8Array[]> {
  const { entries, checksums } = withChecksums(own);
  // A chunk with room for a whole entry lets its thread finish while this one is busy.
  const packed = await Promise.all(
    Object.values(entries).map((bytes) => promisify(deflateRaw)(bytes, { chunkSize: bytes.length + 2 ** 16 })),
  );
  const pieces: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(piece);
  });
  Object.entries(entries).forEach(([filename, bytes], i) => {
    const crc = checksums[filename] ?? crc32(bytes);
    const file: ZipInputFile = { filename, size: bytes.length, crc, compression: DEFLATED, mtime: ARCHIVE_DATE };
    zip.add(file);
    file.ondata!(null, packed[i], true);
  });
  zip.end();
  return pieces;
}
