import CRC32 from 'crc-32';
import { Inflate } from 'fflate';
import { InputError } from '../../errors/input-error.ts';
import type { SourceFile } from '../recording.ts';
import { damagedZip, dataByteOf, type ZipEntry } from './directory.ts';

const [STORED, DEFLATED] = [0, 8];

/** Deflate expands about a thousandfold at most, which bounds what one step can produce. */
const STEP_BYTES = 2 ** 15;
/** Readers step back a little between overlapping windows, and without this much history would start over each time. */
const HISTORY_BYTES = 32 * 2 ** 20;
const OPEN_ENTRIES = 3;

/** fflate checks no checksums when it unpacks. */
const continueCrc = (previous: number, bytes: Uint8Array): number => CRC32.buf(bytes, previous) >>> 0;

/** One pass through a deflated entry, which can only go forwards. */
class Inflation {
  private readonly pieces: { startByte: number; bytes: Uint8Array }[] = [];
  private packedDone = 0;
  private unpackedDone = 0;
  private crc = 0;
  private readonly inflate = new Inflate((bytes) => {
    this.pieces.push({ startByte: this.unpackedDone, bytes });
    this.unpackedDone += bytes.length;
    this.crc = continueCrc(this.crc, bytes);
  });

  constructor(
    private readonly zip: SourceFile,
    private readonly entry: ZipEntry,
    private readonly dataByte: number,
  ) {}

  reaches(offset: number): boolean {
    return offset >= (this.pieces[0]?.startByte ?? 0);
  }

  async read(offset: number, end: number): Promise<Uint8Array> {
    const { packedBytes, sizeBytes } = this.entry;
    while (this.unpackedDone < end || (end === sizeBytes && this.packedDone < packedBytes)) {
      await this.step();
      while (this.pieces[1]?.startByte <= Math.min(offset, this.unpackedDone - HISTORY_BYTES)) this.pieces.shift();
    }
    const out = new Uint8Array(end - offset);
    for (const { startByte, bytes } of this.pieces) {
      if (startByte >= end || startByte + bytes.length <= offset) continue;
      out.set(bytes.subarray(Math.max(0, offset - startByte), end - startByte), Math.max(0, startByte - offset));
    }
    return out;
  }

  private async step(): Promise<void> {
    const { name, packedBytes, sizeBytes, checksum } = this.entry;
    const packed = await this.zip.read(
      this.dataByte + this.packedDone,
      Math.min(STEP_BYTES, packedBytes - this.packedDone),
    );
    this.packedDone += packed.length;
    const isLast = this.packedDone === packedBytes;
    try {
      this.inflate.push(packed, isLast);
    } catch {
      throw damagedZip(this.zip.path, `${name} cannot be unpacked`);
    }
    const isWhole = this.unpackedDone === sizeBytes && this.crc === checksum;
    if (packed.length === 0 || this.unpackedDone > sizeBytes || (isLast && !isWhole)) throw mismatch(this.zip, name);
  }
}

const mismatch = (zip: SourceFile, name: string): InputError =>
  damagedZip(zip.path, `${name} does not match its size and checksum`);

/** Gives entries as files that are unpacked as they are read. They share a few buffers, so memory stays bounded. */
export function entryOpener(): (zip: SourceFile, entry: ZipEntry, path: string) => SourceFile {
  const open = new Map<ZipEntry, Inflation>();
  let queue: Promise<unknown> = Promise.resolve();

  async function readEntry(zip: SourceFile, entry: ZipEntry, offset: number, end: number): Promise<Uint8Array> {
    if (entry.encrypted || (entry.method !== STORED && entry.method !== DEFLATED)) {
      const cause = entry.encrypted ? 'has a password' : 'is packed by another method than Deflate';
      throw new InputError(`${entry.name} in ${zip.path} ${cause}. Unpack the zip and choose the folder.`);
    }
    if (entry.method === STORED) {
      if (entry.packedBytes !== entry.sizeBytes) throw mismatch(zip, entry.name);
      const bytes = await zip.read((await dataByteOf(zip, entry)) + offset, end - offset);
      if (bytes.length === entry.sizeBytes && continueCrc(0, bytes) !== entry.checksum) throw mismatch(zip, entry.name);
      return bytes;
    }
    const earlier = open.get(entry);
    // It is put back only after a sound read, as the most recent.
    open.delete(entry);
    const inflation = earlier?.reaches(offset) ? earlier : new Inflation(zip, entry, await dataByteOf(zip, entry));
    const bytes = await inflation.read(offset, end);
    if (open.set(entry, inflation).size > OPEN_ENTRIES) open.delete(open.keys().next().value!);
    return bytes;
  }

  return (zip, entry, path) => ({
    path,
    sizeBytes: entry.sizeBytes,
    read(offset, length) {
      const [start, end] = [offset, offset + length].map((byte) => Math.min(byte, entry.sizeBytes));
      const result = queue.then(() => readEntry(zip, entry, start, end));
      queue = result.then(
        () => {},
        () => {},
      );
      return result;
    },
  });
}
