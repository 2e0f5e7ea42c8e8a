import { strToU8 } from 'fflate';
import { crc32 } from '../../study/file/archive.ts';
import type { Results } from '../results.ts';
import { type Alarm, calibrateAlarm } from './events/alarm.ts';
import type { Postprocessing } from './events/detection.ts';
import { szcoreEvents } from './events/szcore-file.ts';

export type Alarms = Results['alarms'];
export type AlarmRecording = Alarms['recordings'][number];
export type Detector = Alarms['detectors'][number];

export const checksumOf = (text: string): number => crc32(strToU8(text));

export function alarmOf({ recordings, stepSeconds }: Alarms, { scores }: Detector, settings: Postprocessing): Alarm {
  return calibrateAlarm(
    recordings.map((recording, index) => ({
      ...recording,
      tracks: recording.watched.map(({ onsetSeconds }, i) => ({ onsetSeconds, stepSeconds, scores: scores[index][i] })),
    })),
    settings,
  );
}

/** An events.tsv for each test recording. A subject's name comes from a file, so it is made safe for a path. */
export function detectionFiles(
  { recordings }: Alarms,
  alarm: Alarm,
  shift: number,
): { recording: AlarmRecording; path: string; text: string }[] {
  return recordings.flatMap((recording, index) => {
    if (recording.split !== 'test') return [];
    const subject = recording.subject.replace(/[^\p{L}\p{N}-]/gu, (sign) => `_${sign.codePointAt(0)!.toString(16)}`);
    const path = `${subject}_recording-${String(recording.number).padStart(2, '0')}_events.tsv`;
    return { recording, path, text: szcoreEvents(alarm.detections(index, shift), recording.durationSeconds) };
  });
}
