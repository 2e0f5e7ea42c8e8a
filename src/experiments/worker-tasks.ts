import { timed } from '../compute/timing.ts';
import type { Montage } from '../scalp/montages.ts';
import { scorableWindowsOf, type WindowSet } from '../signal/window-set.ts';
import { ALARM_TASKS } from './alarms/worker-tasks.ts';
import { ONE_CLASS_WORKER_TASKS } from './one-class/worker-tasks.ts';
import { RANKING_TASKS } from './rankings/worker-tasks.ts';
import { trainTsd, type TsdJob, tsdLogits, type TsdModel } from './retraining/one-design.ts';

/** What a worker is given once, for all the tasks that follow. */
export interface SharedData {
  montage: Montage;
  windows: WindowSet;
}

/** The small jobs into which experiments are cut. Arguments and results survive structured cloning. */
export const WORKER_TASKS = {
  ...RANKING_TASKS,
  ...ALARM_TASKS,
  ...ONE_CLASS_WORKER_TASKS,
  /** Trains on one design, and scores the scorable windows of each group of subjects. */
  async retrain(
    { montage, windows }: SharedData,
    { scored, keepModel, ...job }: TsdJob & { scored: number[][]; keepModel: boolean },
  ): Promise<{ logits: Float32Array[]; seconds: number; model: TsdModel | null }> {
    const { result: model, milliseconds } = await timed(() => trainTsd(montage, windows, job));
    const logits: Float32Array[] = [];
    for (const subjects of scored) logits.push(await tsdLogits(model, windows, scorableWindowsOf(windows, subjects)));
    return { logits, seconds: milliseconds / 1000, model: keepModel ? model : null };
  },
};

export type TaskName = keyof typeof WORKER_TASKS;
export type TaskArguments<Name extends TaskName> = Parameters<(typeof WORKER_TASKS)[Name]>[1];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof WORKER_TASKS)[Name]>>;
