import type { Routine } from '../../compute/worker.ts';
import { type FoldJob, type FoldOutcome, scoreFold } from './detectors/detectors.ts';

export const SCORE_FOLD: Routine<FoldJob, FoldOutcome[]> = {
  name: 'oneClassFold',
  perform: ({ windows }, job) => scoreFold(windows, job),
};
