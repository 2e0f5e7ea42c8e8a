import { sum } from 'd3-array';
import { labelsOfSeconds, scoresOfWindows, tableOfSeconds } from '../../signal/seconds.ts';
import type { WindowSet } from '../../signal/window-set.ts';
import { seededRandom } from '../../stats/random.ts';
import { classShares, columnImportance, growForest } from '../../trees/forest.ts';

/** The count of trees is scikit-learn's default. Leaves of five make it quicker, and its scores less coarse. */
const SETTINGS = { trees: 100, minLeafExamples: 5 };

export interface ForestJob {
  channels: number[];
  /** Indices of windows. */
  train: number[];
  scored: number[];
  seed: number;
}

export interface ForestResult {
  /** For each of the job's channels. They sum to 1. */
  importance: number[];
  /** For each scored window. */
  scores: Float32Array;
}

/** Automatic channel selection (Maher et al., Algorithm 1): a channel's importance is the sum over its spectrum. */
export function channelForest(spectra: WindowSet, { channels, train, scored, seed }: ForestJob): ForestResult {
  const table = tableOfSeconds(spectra, train, channels);
  const forest = growForest(table, labelsOfSeconds(spectra, train), 2, SETTINGS, seededRandom(seed, 'forest'));
  const byColumn = columnImportance(forest, table.columns);
  const shares = classShares(forest, tableOfSeconds(spectra, scored, channels));
  return {
    importance: channels.map((_, i) => sum(byColumn.subarray(i * spectra.inputs, (i + 1) * spectra.inputs))),
    scores: scoresOfWindows(
      spectra,
      shares.filter((_, i) => i % 2 === 1),
    ),
  };
}
