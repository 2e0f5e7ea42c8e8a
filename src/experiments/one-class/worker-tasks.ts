import type { SharedData } from '../worker-tasks.ts';
import { type FoldJob, type FoldOutcome, scoreFold } from './detectors/detectors.ts';

export const ONE_CLASS_WORKER_TASKS = {
  oneClassFold: ({ windows }: SharedData, job: FoldJob): Promise<FoldOutcome[]> => scoreFold(windows, job),
};
