import type { EngineName } from '../../compute/worker.ts';
import { fewestEpisodes } from '../../model/presets.ts';
import type { DesignTable } from '../../scalp/design-table.ts';
import type { Montage } from '../../scalp/montages.ts';
import type { StudyJob } from '../../study/run/job.ts';
import type { RunEvent } from '../../study/run/run.ts';

export type Stage = 'reading' | 'training' | 'scoring';

/** What there is to watch of a run. */
export interface LiveRun {
  name: string;
  simulated: boolean;
  stage: Stage;
  done: number;
  total: number;
  /** Null until the stage has run long enough to tell. */
  secondsLeft: number | null;
  engine: EngineName | null;
  /** Whether some of it came from a checkpoint. */
  resumed: boolean;
  episodes: number;
  losses: number[][];
  /** The first designs, with NaN for those not scored yet. */
  preview: { montage: Montage; designs: DesignTable; auc: Float32Array } | null;
  /** Says what the preview rests on, until the real scores take its place. */
  provisional: string | null;
}

export function startingRun(name: string, simulated: boolean): LiveRun {
  return {
    name,
    simulated,
    stage: 'reading',
    done: 0,
    total: 1,
    secondsLeft: null,
    engine: null,
    resumed: false,
    episodes: 0,
    losses: [],
    preview: null,
    provisional: null,
  };
}

/** Folds a run's events into one picture. `snapshot` copies it, so that it can be drawn at its own pace. */
export function watchRun({ name, provenance, montage }: StudyJob): {
  take(event: RunEvent): void;
  snapshot(): LiveRun;
} {
  const live: LiveRun = {
    ...startingRun(name, provenance.data.simulated),
    stage: 'training',
    episodes: fewestEpisodes(provenance.training),
  };
  let pace: { time: number; done: number } | null = null;
  let scored: LiveRun['preview'] = null;
  return {
    take(event) {
      if (event.kind === 'provisional') {
        live.preview = { montage, designs: event.designs, auc: event.auc };
        live.provisional = `Provisional: ${event.folds} of ${provenance.protocol.folds.length} folds`;
      } else if (event.kind === 'designs')
        scored = { montage, designs: event.designs, auc: new Float32Array(event.designs.count).fill(NaN) };
      else if (event.kind === 'scores') {
        scored!.auc.set(event.auc, event.firstRow);
        [live.preview, live.provisional] = [scored, null];
      } else if (event.kind === 'losses')
        live.losses[event.model] = [...(live.losses[event.model] ?? []).slice(0, event.firstEpisode), ...event.losses];
      else if (event.kind === 'resumed') [live.resumed, pace] = [true, null];
      else {
        const { stage, done, total, engine } = event;
        if (!pace || stage !== live.stage) pace = { time: performance.now(), done };
        const seconds = (performance.now() - pace.time) / 1000;
        const secondsLeft = seconds > 2 && done > pace.done ? (seconds * (total - done)) / (done - pace.done) : null;
        Object.assign(live, { stage, done, total, engine, secondsLeft });
      }
    },
    snapshot: () => ({
      ...live,
      losses: [...live.losses],
      preview: live.preview && { ...live.preview, auc: live.preview.auc.slice() },
    }),
  };
}
