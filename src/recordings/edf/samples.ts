import { becameShorter } from '../problems.ts';
import type { SourceFile, Span } from '../recording.ts';
import { outsideSegments, samplesWithin, segmentOf } from '../spans.ts';
import type { EdfHeader } from './header.ts';
import type { EdfSegment } from './segments.ts';
import type { EdfSignal, Scale } from './signals.ts';

/** Large enough that the cost of a read is in its bytes, and small beside any long recording. */
const BLOCK_BYTES = 2 ** 20;

/** The data records from `first` up to but not including `end`, a few at a time. */
export async function* readRecords(
  file: SourceFile,
  { headerBytes, recordBytes }: EdfHeader,
  first: number,
  end: number,
): AsyncGenerator<{ firstRecord: number; recordCount: number; bytes: Uint8Array }> {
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
  const targets = signals.map((signal) => {
    const range = segment && samplesWithin(segment, span, signal.info.rateHz);
    if (!range) throw outsideSegments(file.path, span);
    const first = segment.firstRecord * signal.samplesPerRecord + range.first;
    return { signal, first, end: first + range.count, samples: new Float32Array(range.count) };
  });
  const firstRecord = Math.min(...targets.map(({ signal, first }) => Math.floor(first / signal.samplesPerRecord)));
  const endRecord = Math.max(...targets.map(({ signal, end }) => Math.ceil(end / signal.samplesPerRecord)));

  for await (const block of readRecords(file, header, firstRecord, endRecord)) {
    const view = new DataView(block.bytes.buffer, block.bytes.byteOffset, block.bytes.length);
    for (const { signal, first, end, samples } of targets) {
      for (let record = 0; record < block.recordCount; record++) {
        const recordStart = (block.firstRecord + record) * signal.samplesPerRecord;
        const from = Math.max(first, recordStart);
        const to = Math.min(end, recordStart + signal.samplesPerRecord);
        const byte = record * header.recordBytes + signal.offsetBytes + (from - recordStart) * header.bytesPerSample;
        decode(view, byte, header.bytesPerSample, signal, samples, from - first, to - first);
      }
    }
  }
  return targets.map(({ samples }) => samples);
}

function decode(view: DataView, at: number, bytes: number, scale: Scale, out: Float32Array, from: number, to: number) {
  const { gain, offset } = scale;
  for (let i = from; i < to; i++, at += bytes) {
    const stored = bytes === 2 ? view.getInt16(at, true) : view.getUint16(at, true) | (view.getInt8(at + 2) << 16);
    out[i] = stored * gain + offset;
  }
}
