import { checkLimit } from '../limits.ts';
import type { LabelledEvent, SourceFile } from '../recording.ts';
import type { EdfHeader } from './header.ts';
import { readRecords } from './samples.ts';
import type { EdfSegment } from './segments.ts';

/**
 * The changes of BioSemi's Status signal to a code other than zero. Its low 16 bits are the trigger inputs, and the
 * rest report on the amplifier. The code at the start is the inputs' resting level, and no event.
 */
export async function readTriggers(
  file: SourceFile,
  header: EdfHeader,
  segments: readonly EdfSegment[],
): Promise<LabelledEvent[]> {
  const status = header.signals.find(({ fields }) => /^status$/i.test(fields.label));
  if (!status || header.bytesPerSample !== 3) return [];
  const events: LabelledEvent[] = [];
  let [previous, segment] = [-1, 0];
  for await (const { bytes, firstRecord, recordCount } of readRecords(file, header, 0, header.recordCount)) {
    for (let record = firstRecord; record < firstRecord + recordCount; record++) {
      if (segments[segment + 1]?.firstRecord === record) segment++;
      let byte = (record - firstRecord) * header.recordBytes + status.offsetBytes;
      for (let i = 0; i < status.samplesPerRecord; i++, byte += 3) {
        const code = bytes[byte] | (bytes[byte + 1] << 8);
        if (code !== previous && code !== 0 && previous >= 0) {
          const records = record - segments[segment].firstRecord + i / status.samplesPerRecord;
          events.push({
            onsetSeconds: segments[segment].onsetSeconds + records * header.recordSeconds,
            durationSeconds: 0,
            label: String(code),
          });
        }
        previous = code;
      }
    }
    checkLimit(file.path, 'events', events.length);
  }
  return events;
}
