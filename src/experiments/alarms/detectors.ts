import { strToU8 } from 'fflate';
import { layoutOf } from '../../scalp/devices.ts';
import { isSameLayout } from '../../scalp/layout.ts';
import { crc32 } from '../../study/file/archive.ts';
import type { Fold } from '../../study/plan/protocol.ts';
import { cohortNamesOf } from '../../study/query/describe.ts';
import type { Study } from '../../study/study.ts';
import { type Alarm, calibrateAlarm, type ScoredRecording } from './events/alarm.ts';
import type { Postprocessing } from '../../detector/events/detection.ts';
import type { EventScores } from '../../detector/events/scoring.ts';
import { szcoreEvents } from '../../detector/events/szcore-file.ts';
import { type SzcoreScores, szcoreScores } from './events/szcore-scores.ts';
import { type Alarms, ALARMS } from './results.ts';

/** The fold whose model may score a subject, or null for one who only ever trains. */
export function heldOutIn(folds: readonly Fold[], subject: string): Pick<ScoredRecording, 'fold' | 'split'> | null {
  for (const split of ['test', 'validation'] as const) {
    const fold = folds.findIndex((own) => own[split].includes(subject));
    if (fold >= 0) return { fold, split };
  }
  return null;
}

export type AlarmRecording = Alarms['recordings'][number];
export type Detector = Alarms['detectors'][number];

export const checksumOf = (text: string): number => crc32(strToU8(text));

export const labelOf = ({ name, estimated }: Pick<Detector, 'name' | 'estimated'>): string =>
  estimated ? `${name} (estimated)` : name;

/** A drawn layout that may equal the study's own wiring goes through `plainestLayout` first. */
export const detectorFor = ({ detectors }: Alarms, layout: readonly string[]): Detector | undefined =>
  detectors.find((own) => isSameLayout(layoutOf(own), layout));

/** Null for a cohort in which no detector was run. */
export function alarmsByCohort(study: Study): (Alarms | null)[] {
  const first = ALARMS.of(study);
  return cohortNamesOf(study).map((_, cohort) =>
    cohort === 0 ? first : (first?.further?.find((own) => own.cohort === cohort) ?? null),
  );
}

export function alarmOf(
  { recordings, stepSeconds }: Alarms,
  { scores }: Detector,
  settings: Postprocessing,
  threshold?: number,
): Alarm {
  return calibrateAlarm(
    recordings.map((recording, index) => ({
      ...recording,
      tracks: recording.watched.map(({ onsetSeconds }, i) => ({ onsetSeconds, stepSeconds, scores: scores[index][i] })),
    })),
    settings,
    threshold,
  );
}

/** What SzCORE's scorer makes of the files of `detectionFiles`. */
export function szcoreOf({ recordings }: Alarms, alarm: Alarm, pooled: EventScores, shift = 0): SzcoreScores {
  const tested = recordings.flatMap((recording, index) =>
    recording.split === 'test' ? { ...recording, detections: alarm.detections(index, shift) } : [],
  );
  return szcoreScores(tested, pooled);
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
