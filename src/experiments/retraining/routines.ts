import { timed } from '../../compute/timing.ts';
import type { Routine } from '../../compute/worker.ts';
import { isPairModel } from '../../model/weights.ts';
import { scorableWindowsOf } from '../../signal/window-set.ts';
import { logitsOnPairs, trainOnPairs } from './one-design-pairs.ts';
import { trainTsd, type TsdJob, tsdLogits, type TsdModel } from './one-design.ts';

export interface Retraining {
  logits: Float32Array[];
  seconds: number;
  model: TsdModel | null;
}

/** Trains on one design, and scores the scorable windows of each group of subjects. */
export const RETRAIN: Routine<TsdJob & { scored: number[][]; keepModel: boolean }, Retraining> = {
  name: 'retrain',
  async perform({ montage, windows }, { scored, keepModel, ...job }) {
    const [train, logitsOf] = isPairModel(job.settings.encoder) ? [trainOnPairs, logitsOnPairs] : [trainTsd, tsdLogits];
    const { result: model, milliseconds } = await timed(() => train(montage, windows, job));
    const logits: Float32Array[] = [];
    for (const subjects of scored) logits.push(await logitsOf(model, windows, scorableWindowsOf(windows, subjects)));
    return { logits, seconds: milliseconds / 1000, model: keepModel ? model : null };
  },
};
