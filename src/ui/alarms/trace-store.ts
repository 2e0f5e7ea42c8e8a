import { create } from 'zustand';
import { InputError } from '../../errors/input-error.ts';
import { type AlarmRecording, checksumOf } from '../../experiments/alarms/detectors.ts';
import type { Span } from '../../recordings/recording.ts';
import type { Trace } from '../../signal/traces.ts';
import type { RecordingsSource } from '../../study/plan/source.ts';
import type { Survey } from '../../study/plan/survey.ts';
import type { Workbench } from '../../study/run/draft.ts';
import { startWorkbench } from '../new-study/draft-store.ts';
import type { Connection } from '../new-study/workers.ts';

/** The folders chosen for traces, by study. They are unchecked, so experiments are not given them. */
export const useTraceFolders = create<Record<string, RecordingsSource | undefined>>(() => ({}));

let opened: { source: RecordingsSource; bench: Connection<Workbench>; survey: Promise<Survey> } | null = null;

/** One folder stays open in a worker, so that only the first look at it has to wait. */
export async function tracesOf(
  source: RecordingsSource,
  wanted: AlarmRecording,
  span: Span,
  steps: number,
): Promise<Trace[]> {
  if (opened?.source !== source) {
    opened?.bench.stop();
    const bench = startWorkbench();
    const checked = bench.remote.open(source).then((task) => bench.remote.check({ task }, 1));
    opened = { source, bench, survey: bench.guard(checked).then(({ survey }) => survey) };
  }
  const { bench, survey } = opened;
  const index = (await survey).recordings.findIndex(
    ({ path, durationSeconds }) =>
      checksumOf(path) === wanted.pathChecksum && durationSeconds === wanted.durationSeconds,
  );
  if (index < 0)
    throw new InputError(
      `That folder lacks recording ${wanted.number} of ${wanted.subject}. Choose the one that the study was made from.`,
    );
  return bench.guard(bench.remote.traces(index, span, steps));
}
