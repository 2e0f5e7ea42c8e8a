import type { Routine } from '../../compute/worker.ts';
import type { WindowSet } from '../../signal/window-set.ts';
import { type Scored, scoreTrial, type Trial } from './detectors.ts';
import { type Batch, damagedWindows } from './excerpts.ts';

export const DAMAGE: Routine<Batch, WindowSet[]> = { name: 'damage', perform: (_, batch) => damagedWindows(batch) };

export const SCORE_DAMAGED: Routine<Trial, Scored> = {
  name: 'score-damaged',
  perform: (_, trial) => scoreTrial(trial),
};
