import type { DatasetEntry, Span } from '../../recordings/recording.ts';
import type { ClassRule } from '../../signal/stretches.ts';
import type { Fold } from '../../study/plan/protocol.ts';
import type { ScoredRecording } from './events/alarm.ts';
import { joinSpans } from './events/scoring.ts';

/** The fold whose model may score a subject, or null for one who only ever trains. */
export function heldOutIn(folds: readonly Fold[], subject: string): Pick<ScoredRecording, 'fold' | 'split'> | null {
  for (const split of ['test', 'validation'] as const) {
    const fold = folds.findIndex((own) => own[split].includes(subject));
    if (fold >= 0) return { fold, split };
  }
  return null;
}

export function seizuresIn({ events }: DatasetEntry, rule: ClassRule): Span[] {
  return joinSpans(
    (events ?? []).filter(({ label, durationSeconds }) => durationSeconds > 0 && rule.positive.includes(label)),
  );
}
