// A pair model's work is unlike a transformer's: it trains in plain JavaScript, and solves once for each design however
// many windows there are. So each part is tried out by itself.

import { range, sum } from 'd3-array';
import { timed } from '../../compute/timing.ts';
import { levelsOf } from '../../model/levels.ts';
import { trainPairModel } from '../../model/pair-model.ts';
import type { Model } from '../../model/weights.ts';
import type { Design } from '../../scalp/designs.ts';
import type { WindowSet } from '../../signal/window-set.ts';
import { seededRandom } from '../../stats/random.ts';
import { reducer } from '../../sweep/summarise.ts';
import { wasmEngine } from '../../sweep/wasm/engine.ts';
import type { StudyPlan } from '../plan/plan.ts';

const TRYOUT = { warmingEpisodes: 4, episodes: 16 };
/** Each model embeds all windows for its prototypes, its covariance, the sweep and the outputs: about this much in all. */
const MODEL_IN_EMBEDDINGS = 4;

/** The quickest of a few turns, as the first also compiles the code. */
async function quickest(work: () => unknown): Promise<number> {
  const turns: number[] = [];
  while (turns.length < 3) turns.push((await timed(async () => work())).milliseconds);
  return Math.min(...turns);
}

/** Episodes need two subjects with both classes, and take as long whoever the windows really belong to. */
async function tryTraining(plan: StudyPlan, sample: WindowSet): Promise<{ model: Model; episode: number }> {
  const { training } = plan.provenance;
  const subjects = [0, 1];
  const windows = {
    ...sample,
    subjectIds: subjects.map(String),
    subjects: sample.subjects.map((_, window) => window % 2),
    labels: sample.labels.map((_, window) => (window >> 1) % 2),
  };
  const settings = { ...training, episodes: TRYOUT.warmingEpisodes + TRYOUT.episodes };
  const sides = { subjects, scalingSubjects: subjects, validationSubjects: [] };
  const ends: number[] = [];
  const { model } = await trainPairModel(
    { montage: plan.montage, windows, ...sides, size: null, settings, seed: 1, stream: 'estimate' },
    () => ends.push(performance.now()),
  );
  return { model, episode: (ends.at(-1)! - ends[TRYOUT.warmingEpisodes - 1]) / TRYOUT.episodes };
}

/** The milliseconds of one episode, of making one model ready to score, and of one design like these in all folds. */
export async function pairMilliseconds(
  plan: StudyPlan,
  sample: WindowSet,
  designs: readonly Design[],
  scoredWindows: number,
): Promise<{ episode: number; model: number; design: number }> {
  const { model, episode } = await tryTraining(plan, sample);
  const folds = plan.provenance.protocol.folds.length;
  const all = range(sample.labels.length);
  const queries = range(Math.ceil(scoredWindows / folds)).map((query) => query % all.length);

  const embedding = await quickest(() => {
    const levels = levelsOf(model, sample, queries);
    return sum(range(sample.tokens), (token) => levels.of(token).length);
  });
  const passes = [{ model, support: [[0], [1]] as [number[], number[]], queries, spread: all }];
  const engine = await wasmEngine({ montage: plan.montage, windows: sample, passes });
  const solving = await quickest(() => engine.logits(designs));

  const columns = range(scoredWindows);
  const subjectIds = plan.subjects.map(({ id }) => id);
  const subjects = columns.map((window) => (window >> 1) % subjectIds.length);
  const { reduce } = reducer({ subjectIds, subjects, labels: columns.map((window) => window % 2) }, columns);
  const logits = Float32Array.from(columns, seededRandom(1, 'estimate'));
  const ranking = await quickest(() => reduce(logits, [{ size: 2, reaches: () => true }]));
  return {
    episode,
    model: (MODEL_IN_EMBEDDINGS * embedding * plan.windows.length) / queries.length,
    design: (folds * solving) / designs.length + ranking,
  };
}
