import { checkLimit } from '../limits.ts';
import type { LabelledEvent, ReadOptions, SourceFile } from '../recording.ts';
import { byOnset } from '../spans.ts';
import { decoderFor } from '../text/encoding.ts';
import { AFTER_LIST, AFTER_TEXT, BEFORE_DURATION } from './fields.ts';
import { type EdfHeader, parseField } from './header.ts';
import { readRecords } from './samples.ts';

export interface Annotations {
  /** When each data record starts, from the first sample; NaN where it does not say. Empty for plain EDF. */
  stampsSeconds: number[];
  events: LabelledEvent[];
}

interface AnnotationList {
  onsetSeconds: number;
  durationSeconds: number;
  texts: string[];
}

const MISSING_END = new RegExp(`(?<=${AFTER_TEXT}${AFTER_TEXT})(?=[+-][\\d.${BEFORE_DURATION}]+${AFTER_TEXT}.)`);

export async function readAnnotations(
  file: SourceFile,
  header: EdfHeader,
  options: ReadOptions,
  warnings: string[],
): Promise<Annotations> {
  const stamps: number[] = [];
  const events: LabelledEvent[] = [];
  if (header.annotationSignals.length === 0) return { stampsSeconds: stamps, events };

  let unreadable = 0;
  for await (const { bytes, recordCount } of readRecords(file, header, 0, header.recordCount)) {
    for (let record = 0; record < recordCount; record++) {
      const lists = header.annotationSignals.flatMap(({ offsetBytes, samplesPerRecord }) => {
        const start = record * header.recordBytes + offsetBytes;
        return parseLists(bytes.subarray(start, start + samplesPerRecord * header.bytesPerSample));
      });
      // A record keeps time by an empty first annotation (Kemp and Olivan 2003, section 2.2.4).
      stamps.push(lists[0] && !lists[0].texts[0] ? lists[0].onsetSeconds : NaN);
      for (const list of lists) {
        if (!list) {
          unreadable++;
          continue;
        }
        const { onsetSeconds, durationSeconds, texts } = list;
        for (const label of texts) if (label) events.push({ onsetSeconds, durationSeconds, label });
      }
    }
    checkLimit(file.path, 'events', events.length);
  }

  // EDF+ prescribes UTF-8, but many recorders write their code page, in which a short text can pass for UTF-8.
  const texts = [...new Set(events.map(({ label }) => label))];
  const bytes = Uint8Array.from(texts.join(AFTER_TEXT), (char) => char.charCodeAt(0));
  const decoded = decoderFor(file.path, new Uint8Array(), options, warnings)(bytes).split(AFTER_TEXT);
  const labels = new Map(texts.map((text, index) => [text, decoded[index]?.trim() ?? '']));
  for (const event of events) event.label = labels.get(event.label)!;
  if (unreadable > 0) warnings.push(`Annotations without a readable time were left out: ${unreadable}.`);

  // The file counts from the header's whole second, which the first sample may follow by a fraction.
  const originSeconds = stamps[0] || 0;
  for (const event of events) event.onsetSeconds -= originSeconds;
  return {
    stampsSeconds: stamps.map((stamp) => stamp - originSeconds),
    events: events.filter(({ label }) => label !== '').sort(byOnset),
  };
}

/** The time-stamped annotation lists in one signal of one record, with null for each that is damaged. Texts have a character a byte. */
function parseLists(bytes: Uint8Array): (AnnotationList | null)[] {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === 0) end--;
  return (
    bytes
      .subarray(0, end)
      .reduce((text, byte) => text + String.fromCharCode(byte), '')
      .split(AFTER_LIST)
      // Some clinical exporters do not end the time-keeping list before they start the next.
      .flatMap((list) => list.split(MISSING_END))
      .filter((list) => list.trim() !== '')
      .map(parseList)
  );
}

function parseList(list: string): AnnotationList | null {
  const [timing, ...texts] = list.split(AFTER_TEXT).map((part) => (/^[ \t\r\n]*$/.test(part) ? '' : part));
  const [onset, duration] = timing.trim().split(BEFORE_DURATION);
  const [onsetSeconds, durationSeconds] = [parseField(onset), duration ? parseField(duration) : 0];
  const isSound = texts.length > 0 && Number.isFinite(onsetSeconds) && durationSeconds >= 0;
  return isSound ? { onsetSeconds, durationSeconds, texts } : null;
}
