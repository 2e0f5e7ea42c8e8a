import type { Pool } from '../../compute/pool.ts';
import type { Checkpoint } from '../../compute/steps.ts';
import type { EngineName } from '../../compute/worker.ts';
import type { DesignTable } from '../../scalp/design-table.ts';
import type { Provenance } from '../provenance.ts';
import type { TrainedModel } from '../study.ts';
import type { StudyJob } from './job.ts';

/** `designs` and `scores` tell of the first designs only, which is enough to watch. */
export type RunEvent =
  | { kind: 'progress'; stage: 'training' | 'scoring'; done: number; total: number; engine: EngineName }
  | { kind: 'losses'; model: number; firstEpisode: number; losses: number[] }
  | { kind: 'provisional'; designs: DesignTable; auc: Float32Array; folds: number }
  | { kind: 'designs'; designs: DesignTable }
  | { kind: 'scores'; firstRow: number; auc: Float32Array }
  | { kind: 'resumed' };

export interface RunOptions {
  checkpoint?: Checkpoint;
  onEvent?(event: RunEvent): void;
  /** Told before the designs are scored, for work that can go on beside that. */
  onTrained?(models: TrainedModel[]): void;
  /** Scores only this share of the designs. */
  shard?: ShardPlace;
  /** Whether to tell of provisional scores while the folds train. */
  provisional?: boolean;
  /** Whether to train a final model too, where the study can make detectors. */
  final?: boolean;
}

/** What the stages of one run share. */
export interface Run extends Required<Omit<RunOptions, 'onTrained' | 'shard' | 'provisional' | 'final'>> {
  job: StudyJob;
  pool: Pool;
  engines: Provenance['engines'];
}

export function noteEngine(used: EngineName[], engine: EngineName): void {
  if (!used.includes(engine)) used.push(engine);
}

/** Shard 3 of 16 has the third design and every sixteenth after it, so all shards cost about the same. */
export interface ShardPlace {
  /** From 1. */
  index: number;
  count: number;
}
