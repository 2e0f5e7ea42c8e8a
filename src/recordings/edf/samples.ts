import { sum } from 'd3-array';
import { becameShorter } from '../problems.ts';
import type { SourceFile, Span } from '../recording.ts';
import { outsideSegments, samplesWithin, segmentOf } from '../spans.ts';
import type { EdfHeader } from './header.ts';
import type { EdfSegment } from './segments.ts';
import type { EdfSignal } from './signals.ts';

/** Large enough that the cost of a read is in its bytes, and small beside any long recording. */
const BLOCK_BYTES = 2 ** 20;

interface Block {
  firstRecord: number;
  recordCount: number;
  bytes: Uint8Array;
}

/** A signal's samples from `first` up to `end`, counted from the start of the file. */
interface Target {
  signal: EdfSignal;
  first: number;
  end: number;
  samples: Float32Array;
}

/** The data records from `first` up to but not including `end`, a few at a time. */
export async function* readRecords(
  file: SourceFile,
  { headerBytes, recordBytes }: EdfHeader,
  first: number,
  end: number,
): AsyncGenerator<Block> {
  const recordsPerBlock = Math.max(1, Math.floor(BLOCK_BYTES / recordBytes));
  for (let firstRecord = first; firstRecord < end; firstRecord += recordsPerBlock) {
    const recordCount = Math.min(recordsPerBlock, end - firstRecord);
    const bytes = await file.read(headerBytes + firstRecord * recordBytes, recordCount * recordBytes);
    if (bytes.length < recordCount * recordBytes) throw becameShorter(file.path);
    yield { firstRecord, recordCount, bytes };
  }
}

/** Decodes the signals over a span, in one pass through the data records that hold it. */
export async function readSamples(
  file: SourceFile,
  header: EdfHeader,
  segments: readonly EdfSegment[],
  signals: readonly EdfSignal[],
  span: Span,
): Promise<Float32Array[]> {
  const segment = segmentOf(segments, span);
  const ranges = signals.map((signal) => {
    const range = segment && samplesWithin(segment, span, signal.info.rateHz);
    if (!range) throw outsideSegments(file.path, span);
    return { first: segment.firstRecord * signal.samplesPerRecord + range.first, count: range.count };
  });
  // A buffer for each signal would take longer to make than to fill.
  const all = new Float32Array(sum(ranges, ({ count }) => count));
  let used = 0;
  const targets = ranges.map(({ first, count }, i): Target => ({
    signal: signals[i],
    first,
    end: first + count,
    samples: all.subarray(used, (used += count)),
  }));
  const firstRecord = Math.min(...targets.map(({ signal, first }) => Math.floor(first / signal.samplesPerRecord)));
  const endRecord = Math.max(...targets.map(({ signal, end }) => Math.ceil(end / signal.samplesPerRecord)));

  for await (const block of readRecords(file, header, firstRecord, endRecord)) {
    for (const target of targets) decode(block, header, target);
  }
  return targets.map(({ samples }) => samples);
}

/** Fills in those of the target's samples that lie in the block. */
function decode(
  { bytes, firstRecord, recordCount }: Block,
  { recordBytes, bytesPerSample }: EdfHeader,
  target: Target,
): void {
  const { signal, first, end, samples } = target;
  const { gain, offset, samplesPerRecord, offsetBytes } = signal;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let record = 0; record < recordCount; record++) {
    const recordStart = (firstRecord + record) * samplesPerRecord;
    const from = Math.max(first, recordStart);
    // Whole numbers of 32 bits make the loops several times as fast.
    const stop = (Math.min(end, recordStart + samplesPerRecord) - first) | 0;
    let i = (from - first) | 0;
    let at = (record * recordBytes + offsetBytes + (from - recordStart) * bytesPerSample) | 0;
    if (bytesPerSample === 2) for (; i < stop; i++, at += 2) samples[i] = view.getInt16(at, true) * gain + offset;
    else
      for (; i < stop; i++, at += 3)
        samples[i] = (view.getUint16(at, true) | (view.getInt8(at + 2) << 16)) * gain + offset;
  }
}
