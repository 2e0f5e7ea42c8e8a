import { tsvFormatRows } from 'd3-dsv';
import type { Span } from '../../recordings/recording.ts';

const COLUMNS = ['onset', 'duration', 'eventType', 'confidence', 'channels', 'dateTime', 'recordingDuration'];

/** One recording's detections as SzCORE's events.tsv, in which a recording without any is one row of background. */
export function szcoreEvents(detections: readonly Span[], recordingSeconds: number, eventType = 'sz'): string {
  const row = ({ onsetSeconds, durationSeconds }: Span, type: string): string[] => [
    onsetSeconds.toFixed(2),
    durationSeconds.toFixed(2),
    type,
    ...['n/a', 'n/a', 'n/a'],
    recordingSeconds.toFixed(2),
  ];
  const rows =
    detections.length > 0
      ? detections.map((span) => row(span, eventType))
      : [row({ onsetSeconds: 0, durationSeconds: recordingSeconds }, 'bckg')];
  return `${tsvFormatRows([COLUMNS, ...rows])}\n`;
}
