import type { Routine } from '../../compute/worker.ts';
import { type CnnLstmJob, trainAndScore } from './cnn-lstm/train.ts';

export const TRAIN_CNN_LSTM: Routine<CnnLstmJob, Float32Array[]> = {
  name: 'cnnLstm',
  perform: ({ windows }, job) => trainAndScore(windows, job),
};
