// Background as another amplifier, or another state of mind, would give it, for a model that has seen only one of each.

import type { WindowSet } from '../signal/window-set.ts';
import type { Random } from '../stats/random.ts';
import type { TrainingSettings } from './presets.ts';
import type { Model } from './weights.ts';

/**
 * Changes an episode's scaled inputs so that it teaches three ranks: quieter background, the recorded background, and
 * the events. A model that is only told the last two apart leaves all that is quieter in any order. `isRecorded`
 * is false for a window that was added as background, which is of another kind already.
 */
export function addQuieter(
  { weights }: Model,
  { levelsHz = [], inputs: width }: WindowSet,
  inputs: Float32Array,
  { quieter, shots }: Pick<TrainingSettings, 'quieter' | 'shots'>,
  isRecorded: (window: number) => boolean,
  random: Random,
): void {
  if (!quieter) return;
  const perWindow = inputs.length / (4 * shots);
  const [negativeQueries, positiveQueries] = [2 * shots, 3 * shots];
  for (let shot = 0; shot < shots; shot++)
    if (random() < quieter.promoted && isRecorded(shot))
      inputs.copyWithin((positiveQueries + shot) * perWindow, shot * perWindow, (shot + 1) * perWindow);

  const scale = weights['input.scale'];
  for (const first of [0, negativeQueries]) {
    for (let window = first; window < first + shots; window++) {
      if (random() > quieter.share || !isRecorded(window)) continue;
      const drop = quieter.leastDrop + random() * (quieter.mostDrop - quieter.leastDrop);
      const tilt = quieter.mostTilt * random();
      levelsHz.forEach((hz, input) => {
        const shift = (tilt * Math.log(hz / 8) - drop) * scale[input];
        for (let at = window * perWindow + input; at < (window + 1) * perWindow; at += width) inputs[at] += shift;
      });
    }
  }
}
