import type { WindowSet } from '../../signal/window-set.ts';
import { type CnnLstmJob, trainAndScore } from './cnn-lstm/train.ts';

export const ALARM_TASKS = {
  cnnLstm: ({ windows }: { windows: WindowSet }, job: CnnLstmJob): Promise<Float32Array[]> =>
    trainAndScore(windows, job),
};
