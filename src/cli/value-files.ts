// Values that can be computed again, as files: checkpoints and the cache.

import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, open, readdir, rmdir, stat, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { DefaultDeserializer, DefaultSerializer } from 'node:v8';
import { version } from '../../package.json';
import { type Checkpoint, CHECKPOINT_VERSION } from '../compute/steps.ts';
import { bytesOf, crc32 } from '../study/file/archive.ts';
import { writeAtomically } from './disk-writes.ts';

/** A hash of plain data, and of this release's version. */
export function fingerprintOf(value: unknown): string {
  const hash = createHash('sha256');
  const rest = JSON.stringify([version, value], (_, part) => {
    if (!ArrayBuffer.isView(part)) return part;
    hash.update(bytesOf(part));
    return part.byteLength;
  });
  return hash.update(rest).digest('hex');
}

// A file is a checksum and a length, a head of that length, and then the bytes of each typed array. The head is the rest
// of the value, with each array's type, length and checksum. Features are thus never held twice on their way.
const PREFIX_BYTES = 8;
const ARRAY_TYPES = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];
/** A larger array is read into memory that worker threads can share. */
const SHARED_BYTES = 2 ** 20;

class Writer extends DefaultSerializer {
  readonly arrays: Uint8Array[] = [];

  _writeHostObject(array: ArrayBufferView): void {
    const [type, bytes] = [ARRAY_TYPES.findIndex((Type) => array instanceof Type), bytesOf(array)];
    for (const field of [type, bytes.length, crc32(bytes)]) this.writeDouble(field);
    this.arrays.push(bytes);
  }
}

class Reader extends DefaultDeserializer {
  readonly arrays: { bytes: Uint8Array; checksum: number }[] = [];

  _readHostObject(): ArrayBufferView {
    const [type, length, checksum] = [this.readDouble(), this.readDouble(), this.readDouble()];
    const buffer = length > SHARED_BYTES ? new SharedArrayBuffer(length) : new ArrayBuffer(length);
    this.arrays.push({ bytes: new Uint8Array(buffer), checksum });
    return new ARRAY_TYPES[type](buffer as ArrayBuffer);
  }
}

/** Undefined if the file is damaged. */
export async function readValue(path: string): Promise<unknown> {
  const file = await open(path);
  try {
    const fill = async <Bytes extends Uint8Array>(bytes: Bytes): Promise<Bytes> => {
      for (let at = 0, read = 1; read > 0 && at < bytes.length; at += read)
        read = (await file.read(bytes, at, Math.min(bytes.length - at, 2 ** 30))).bytesRead;
      return bytes;
    };
    const prefix = await fill(Buffer.alloc(PREFIX_BYTES));
    const head = await fill(Buffer.alloc(Math.min(prefix.readUInt32LE(4), (await file.stat()).size)));
    if (head.length === 0 || crc32(head) !== prefix.readUInt32LE()) return undefined;
    const reader = new Reader(head);
    reader.readHeader();
    const value = reader.readValue();
    for (const { bytes, checksum } of reader.arrays) if (crc32(await fill(bytes)) !== checksum) return undefined;
    return value;
  } finally {
    await file.close();
  }
}

/**
 * A folder that this makes is private, as features come from patients' recordings. The file is not flushed, since its
 * checksums find what a power failure leaves of it.
 */
export async function writeValue(path: string, value: unknown): Promise<void> {
  const writer = new Writer();
  writer.writeHeader();
  writer.writeValue(value);
  const [prefix, head] = [Buffer.alloc(PREFIX_BYTES), writer.releaseBuffer()];
  prefix.writeUInt32LE(crc32(head));
  prefix.writeUInt32LE(head.length, 4);
  if (!existsSync(dirname(path))) await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeAtomically(path, [prefix, head, ...writer.arrays], false);
}

const STEP_FILE = /^[0-9a-f]{16}\..+\.step(\.\d+\.partial)?$/;
/** The steps of another job are taken for abandoned at this age. Until then, it may be running or be resumed. */
const ABANDONED_MS = 30 * 86_400_000;

/** Steps as files, named by a fingerprint of the whole job, so that other data or settings never resume from them. */
export function checkpointFolder(folder: string, job: unknown): Checkpoint & { clear(): Promise<void> } {
  const fingerprint = fingerprintOf([CHECKPOINT_VERSION, job]).slice(0, 16);
  const pathOf = (key: string): string => join(folder, `${fingerprint}.${key}.step`);
  return {
    // The workers wait while every step is looked for, so a missing one must not cost a turn of the event loop.
    get: async (key) => (existsSync(pathOf(key)) ? readValue(pathOf(key)) : undefined),
    // Another run that ends just now may take the folder away.
    put: (key, value) => writeValue(pathOf(key), value).catch(() => writeValue(pathOf(key), value)),
    /** Removes only what a checkpoint writes. */
    async clear() {
      const isAbandoned = (path: string): Promise<boolean> =>
        stat(path).then(
          ({ mtimeMs }) => Date.now() - mtimeMs > ABANDONED_MS,
          () => false,
        );
      const names = (await readdir(folder).catch(() => [])).filter((name) => STEP_FILE.test(name));
      await Promise.all(
        names.map(async (name) => {
          const path = join(folder, name);
          if (name.startsWith(fingerprint) || (await isAbandoned(path))) await unlink(path).catch(() => {});
        }),
      );
      await rmdir(folder).catch(() => {});
    },
  };
}
