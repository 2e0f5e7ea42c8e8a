import { runDetectors } from './run-detectors.ts';
import { runEarChannels, runLadder } from './run-ladder.ts';

export const ALARM_RUNNERS = { alarms: runDetectors, 'cnn-lstm': runLadder, 'ear-channels': runEarChannels };
