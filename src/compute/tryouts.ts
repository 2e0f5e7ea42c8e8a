// The pieces of work by which a pool compares its engines. Each runs twice, as the first turn also compiles the code.

import type { TrainingJob } from '../model/episodes.ts';
import type { DesignTable } from '../scalp/design-table.ts';
import type { Tryout } from './pool.ts';
import { timed } from './timing.ts';

const TRYOUT_EPISODES = 4;
/** Rounding grows with every step of training, so this is wider than the tolerance for logits. */
const LOSS_TOLERANCE = 0.02;

export function trainingTryout(job: TrainingJob): Tryout {
  const brief = { ...job, settings: { ...job.settings, episodes: TRYOUT_EPISODES, earlyStopping: null } };
  let expected: number[] | undefined;
  return async (worker, engine) => {
    const { losses } = await worker.train(brief, engine, () => {});
    expected ??= losses;
    const difference = Math.max(...losses.map((loss, episode) => Math.abs(loss - expected![episode])));
    if (!(difference <= LOSS_TOLERANCE))
      throw new Error(`The GPU's losses differ from WebAssembly's by ${difference}.`);
    return (await worker.train(brief, engine, () => {})).episodeMilliseconds;
  };
}

/** The logits were checked when the worker loaded the sweep. */
export function scoringTryout(designs: DesignTable): Tryout {
  return async (worker) => {
    await worker.score(designs);
    return (await timed(() => worker.score(designs))).milliseconds;
  };
}
