import { sum } from 'd3-array';
import { timed } from '../../compute/timing.ts';
import { fewestEpisodes } from '../../model/presets.ts';
import { initialModel } from '../../model/weights.ts';
import { extractWindows } from '../../signal/extract.ts';
import { totalCounts } from '../../stats/auc.ts';
import { drawDesign } from '../../stats/design-sampling.ts';
import { seededRandom, weightedIndex } from '../../stats/random.ts';
import { wasmEngine } from '../../sweep/wasm/engine.ts';
import type { StudyPlan } from '../plan/plan.ts';

const TRYOUT_WINDOWS = 48;
const TRYOUT_TOKENS = 4096;
/**
 * Measured beside the kernel, so that they carry over to other machines: a window in an episode, and a window's
 * share of its design's AUC, each as so many windows scored by the kernel under a design of two electrodes.
 */
const EPISODE_IN_WINDOWS = 150;
/** A model that masks spends so long on its tokens that an episode is only a few times the scoring of its windows. */
const MASKED_EPISODE_IN_WINDOWS = 3.5;
const RANKING_IN_WINDOWS = 0.2;

/** Roughly how long a plan will take in WebAssembly, from a tryout of reading and scoring on this machine. */
export async function estimateSeconds(plan: StudyPlan, workers: number): Promise<number> {
  const { montage, coverage, provenance, subjects, givenModels } = plan;
  const { training, protocol, features } = provenance;
  const random = seededRandom(1, 'estimate');
  const sample = plan.windows.slice(0, TRYOUT_WINDOWS);
  const { result: windows, milliseconds: reading } = await timed(() =>
    extractWindows(plan.entries, sample, montage, features),
  );

  const model = initialModel(
    { ...training.encoder, tokens: windows.tokens, inputs: windows.inputs },
    training.initialSpread,
    random,
  );
  const engine = await wasmEngine({
    montage,
    windows,
    passes: [{ model, support: [[0], [0]], queries: [...sample.keys()] }],
  });
  const windowMilliseconds = async (drawSize: () => number): Promise<number> => {
    const designs = Array.from(
      { length: Math.ceil(TRYOUT_TOKENS / windows.tokens / training.encoder.layers ** 2) },
      () => drawDesign(random, montage, drawSize()),
    );
    const turns: number[] = [];
    while (turns.length < 4) turns.push((await timed(() => engine.logits(designs))).milliseconds);
    return Math.min(...turns) / (designs.length * (sample.length + 4));
  };
  const typical = await windowMilliseconds(
    () =>
      coverage[
        weightedIndex(
          random,
          coverage.map(({ scored }) => scored),
        )
      ].size,
  );
  const small = await windowMilliseconds(() => 2);

  const scoredIds = protocol.folds.flatMap(({ validation, test }) => [...validation, ...test]);
  const { positives, negatives } = totalCounts(scoredIds.map((id) => subjects.find((subject) => subject.id === id)!));
  const perDesign =
    (positives + negatives + 2 * training.scoringShots * protocol.folds.length) *
    (typical + RANKING_IN_WINDOWS * small);
  const episodes = givenModels
    ? 0
    : Math.ceil((protocol.folds.length * (training.modelPerSize ? coverage.length : 1)) / workers) *
      fewestEpisodes(training);
  const scoring = ((sum(coverage, ({ scored }) => scored) + plan.namedDesigns.length) * perDesign) / workers;
  return (
    ((reading * plan.windows.length) / sample.length +
      episodes *
        4 *
        training.shots *
        (training.encoder.absent === 'mask' ? MASKED_EPISODE_IN_WINDOWS : EPISODE_IN_WINDOWS) *
        small +
      scoring) /
    1000
  );
}
