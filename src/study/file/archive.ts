import CRC32 from 'crc-32';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';

export type Entries = Record<string, Uint8Array>;

const CHECKSUMS = 'checksums.json';
export const MAX_UNPACKED_BYTES = 2 ** 31;

/** Unsigned, as the files hold it. */
export const crc32 = (bytes: Uint8Array): number => CRC32.buf(bytes) >>> 0;

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** The date is fixed, so that equal contents give equal files. */
export const ARCHIVE_DATE = new Date(2000, 0, 1);

/** Adds a list of checksums, because fflate does not verify a zip's own. */
export function withChecksums(entries: Entries): { entries: Entries; checksums: Record<string, number> } {
  const checksums = Object.fromEntries(Object.entries(entries).map(([name, bytes]) => [name, crc32(bytes)]));
  return { entries: { ...entries, [CHECKSUMS]: strToU8(JSON.stringify(checksums)) }, checksums };
}

export function packArchive(entries: Entries): Uint8Array<ArrayBuffer> {
  return zipSync(withChecksums(entries).entries, { level: 6, mtime: ARCHIVE_DATE }) as Uint8Array<ArrayBuffer>;
}

/** Returns the entries that the checksums vouch for. Throws an error that completes the sentence "It is damaged: ...". */
export function unpackArchive(bytes: Uint8Array): Entries {
  let unpackedBytes = 0;
  let entries: Entries;
  let checksums: [string, unknown][];
  try {
    entries = unzipSync(bytes, {
      filter({ size, originalSize }) {
        // Deflate cannot expand a thousandfold and more, so such a claim is damage and must not be allocated.
        if ((unpackedBytes += originalSize) > MAX_UNPACKED_BYTES || originalSize > 1040 * size + 64) throw new Error();
        return true;
      },
    });
    checksums = Object.entries(JSON.parse(strFromU8(entries[CHECKSUMS])));
  } catch {
    throw new Error(
      unpackedBytes > MAX_UNPACKED_BYTES
        ? 'it claims to unpack to more than 2 GiB'
        : 'it is cut short, or is another kind of file',
    );
  }
  return Object.fromEntries(
    checksums.map(([name, checksum]) => {
      if (!Object.hasOwn(entries, name) || crc32(entries[name]) !== checksum)
        throw new Error(`its part ${name} fails its checksum`);
      return [name, entries[name]];
    }),
  );
}
