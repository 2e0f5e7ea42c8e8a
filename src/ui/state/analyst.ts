import { STORED_RESULTS } from '../../experiments/registry.ts';
import { type Candidates, type ExpectedPick, expectedPick } from '../../stats/optimism.ts';
import { seededRandom } from '../../stats/random.ts';
import type { FullScoreColumns } from '../../stats/score-columns.ts';
import { readStudy, writeStudy } from '../../study/file/study-file.ts';

/** The viewer's slower jobs, for a worker. */
export interface Analysis {
  readStudy: typeof readStudy;
  writeStudy: typeof writeStudy;
  /** Keeps the scores for `expectedPick`, so that they cross to the worker once. */
  hold(scores: FullScoreColumns): void;
  expectedPick(candidates: Candidates): ExpectedPick | null;
}

export function createAnalysis(): Analysis {
  let held: FullScoreColumns;
  return {
    readStudy: (bytes, fileName) => readStudy(bytes, fileName, STORED_RESULTS),
    writeStudy,
    hold: (scores) => void (held = scores),
    expectedPick: (candidates) => expectedPick(held, candidates, seededRandom(1, 'expected pick')),
  };
}
