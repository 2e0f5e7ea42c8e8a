import { bisectRight } from 'd3-array';
import { Unzlib } from 'fflate';
import { InputError } from '../../errors/input-error.ts';
import { checkLimit } from '../limits.ts';
import type { SourceFile } from '../recording.ts';

export const damagedMat = (path: string, cause: string): InputError =>
  new InputError(`${path} is damaged: ${cause}. Copy it again, or save it again from EEGLAB.`);

const CANNOT_UNPACK = 'a compressed part cannot be unpacked';
const STEP_BYTES = 2 ** 18;

/** The start of a compressed variable, which is enough for its name and size. */
export async function peekInflated(file: SourceFile, startByte: number, packedBytes: number): Promise<Uint8Array> {
  const packed = await file.read(startByte, Math.min(packedBytes, 1024));
  let start: Uint8Array = new Uint8Array();
  try {
    new Unzlib((bytes) => (start = bytes.slice(0, 512))).push(packed);
  } catch {
    throw damagedMat(file.path, CANNOT_UNPACK);
  }
  return start;
}

interface Unpacked {
  pieces: Uint8Array[];
  starts: number[];
}

/** The platform's own inflater is used because it verifies the checksum. Memory grows only by what really unpacks. */
async function unpack(file: SourceFile, startByte: number, packedBytes: number, sizeBytes: number): Promise<Unpacked> {
  checkLimit(file.path, 'unpackedBytes', sizeBytes);
  let packedDone = 0;
  const reader = new ReadableStream<BufferSource>({
    async pull(controller) {
      const bytes = await file.read(startByte + packedDone, Math.min(STEP_BYTES, packedBytes - packedDone));
      packedDone += bytes.length;
      if (bytes.length > 0) controller.enqueue(new Uint8Array(bytes));
      else controller.close();
    },
  })
    .pipeThrough(new DecompressionStream('deflate'))
    .getReader();
  const unpacked: Unpacked = { pieces: [], starts: [] };
  for (let done = 0; ;) {
    const { value } = await reader.read().catch(() => {
      throw damagedMat(file.path, CANNOT_UNPACK);
    });
    if (!value && done === sizeBytes) return unpacked;
    if (!value || done + value.length > sizeBytes) {
      await reader.cancel().catch(() => {});
      throw damagedMat(file.path, 'a compressed part is not of its stated size');
    }
    unpacked.pieces.push(value);
    unpacked.starts.push(done);
    done += value.length;
  }
}

/** Only the variable that was read last stays unpacked, so a cohort takes the memory of one recording. */
let latest: { owner: SourceFile; unpacked: Promise<Unpacked> } | null = null;

/** A compressed variable as a file of its own. Deflate cannot be entered in the middle, so a read unpacks all of it. */
export function inflatedFile(file: SourceFile, startByte: number, packedBytes: number, sizeBytes: number): SourceFile {
  const owner: SourceFile = {
    path: file.path,
    sizeBytes,
    async read(offset, length) {
      if (latest?.owner !== owner) latest = { owner, unpacked: unpack(file, startByte, packedBytes, sizeBytes) };
      const { pieces, starts } = await latest.unpacked;
      const end = Math.min(offset + length, sizeBytes);
      const bytes = new Uint8Array(Math.max(0, end - offset));
      for (let i = bisectRight(starts, offset) - 1; offset < end && starts[i] < end; i++) {
        bytes.set(
          pieces[i].subarray(Math.max(0, offset - starts[i]), end - starts[i]),
          Math.max(0, starts[i] - offset),
        );
      }
      return bytes;
    },
  };
  return owner;
}
