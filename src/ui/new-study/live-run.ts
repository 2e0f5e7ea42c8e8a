import { sum } from 'd3-array';
import type { EngineName } from '../../compute/worker.ts';
import type { DesignTable } from '../../scalp/design-table.ts';
import type { Montage } from '../../scalp/montages.ts';
import type { Stage, StudyJob } from '../../study/run/job.ts';
import type { RunEvent } from '../../study/run/run.ts';

/** What there is to watch of a run. */
export interface LiveRun {
  name: string;
  simulated: boolean;

  engine: EngineName | null;
  /** Whether some of it came from a checkpoint. */
  resumed: boolean;
  /** The first designs, with NaN for those not scored yet. */
  preview: { montage: Montage; designs: DesignTable; auc: Float32Array } | null;
  /** Says what the preview rests on, until the real scores take its place. */
  provisional: string | null;
}

export function startingRun(name: string, simulated: boolean): LiveRun {
  return { name, simulated, engine: null, resumed: false, preview: null, provisional: null };
}

/** A study's stages, and then its task's own experiments. */
export type RunStage = Stage | 'experiments';

const ORDER: RunStage[] = ['reading', 'training', 'scoring', 'outputs', 'experiments'];
/** The experiments have no estimate, so they get this much of the bar for each part that the study gets. */
const EXPERIMENTS_PART = 0.5;

/**
 * Turns progress within a stage into progress through the run, which never goes back. Each stage has as much of the bar
 * as it is expected to take of the time.
 */
export function wholeProgress(
  parts: Record<Stage, number>,
  hasExperiments: boolean,
): (stage: RunStage, done: number, total: number) => number {
  const study = sum(Object.values(parts));
  const lengths = ORDER.map((stage) =>
    stage === 'experiments' ? +hasExperiments * EXPERIMENTS_PART * study : parts[stage],
  );
  let share = 0;
  return (stage, done, total) => {
    const place = ORDER.indexOf(stage);
    const behind = sum(lengths.slice(0, place)) + lengths[place] * Math.min(1, done / (total || 1));
    return (share = Math.max(share, behind / sum(lengths)));
  };
}

/** Folds a run's events into one picture. `snapshot` copies it, so that it can be drawn at its own pace. */
export function watchRun({ name, provenance, montage }: StudyJob): {
  take(event: RunEvent): void;
  snapshot(): LiveRun;
} {
  const live: LiveRun = startingRun(name, provenance.data.simulated);
  let scored: LiveRun['preview'] = null;
  return {
    take(event) {
      if (event.kind === 'provisional') {
        live.preview = { montage, designs: event.designs, auc: event.auc };
        live.provisional = `Provisional: ${event.folds} of ${provenance.protocol.folds.length} models trained`;
      } else if (event.kind === 'designs')
        scored = { montage, designs: event.designs, auc: new Float32Array(event.designs.count).fill(NaN) };
      else if (event.kind === 'scores') {
        scored!.auc.set(event.auc, event.firstRow);
        [live.preview, live.provisional] = [scored, null];
      } else if (event.kind === 'resumed') live.resumed = true;
      else if (event.kind === 'progress') live.engine = event.engine;
    },
    snapshot: () => ({ ...live, preview: live.preview && { ...live.preview, auc: live.preview.auc.slice() } }),
  };
}
