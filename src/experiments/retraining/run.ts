import { range } from 'd3-array';
import { InputError } from '../../errors/input-error.ts';
import { designAt, findDesign } from '../../scalp/design-table.ts';
import { type Design, designNamed, electrodeNamesOf } from '../../scalp/designs.ts';
import { electrodesForDesign } from '../../scalp/layout.ts';
import { subjectsNamed } from '../../signal/window-set.ts';
import { aucInterval, pairedDifference } from '../../stats/intervals.ts';
import { seededRandom, shuffled } from '../../stats/random.ts';
import { type FullScoreColumns, readScoreRow } from '../../stats/score-columns.ts';
import { spaceOf } from '../../study/study.ts';
import { peersOf } from '../../tradeoff/distribution.ts';
import type { Lab } from '../lab.ts';
import { meanAucs, type Pooler, pooler } from '../pooling.ts';
import { type RankSamples, type Retrained, RETRAINED } from './results.ts';
import { RETRAIN, type Retraining } from './routines.ts';

const RANK_DEFAULTS = { sizes: [4, 8], designs: 50, seeds: 3 };

/** For each design and seed, a model for each of the study's folds. */
async function retrainOnFolds(
  lab: Lab,
  runs: { design: Design; seed: number }[],
  keepModel: boolean,
  steps?: number,
): Promise<Retraining[][]> {
  const { job, report } = lab;
  const { protocol, training: settings, seed: studySeed, prototypes } = job.provenance;
  if (prototypes.from !== 'training') {
    throw new InputError(
      `${lab.study.name} takes its prototypes from each subject's own windows, which a retrained model cannot. Use a study with the usual protocol.`,
    );
  }
  const jobs = runs.flatMap(({ design, seed }) =>
    protocol.folds.map(({ train, test }, fold) => {
      const [subjects, scored] = [train, test].map((ids) => subjectsNamed(job.windows, ids));
      return {
        design,
        subjects,
        scored: [scored],
        settings,
        seed: studySeed,
        stream: `seed ${seed} fold ${fold}`,
        keepModel,
        steps,
      };
    }),
  );
  let done = 0;
  const results = await lab.perform(RETRAIN, job, jobs, () => report('Retraining models', ++done, jobs.length));
  return runs.map((_, run) => results.slice(run * protocol.folds.length, (run + 1) * protocol.folds.length));
}

const testPooler = ({ job }: Lab): Pooler =>
  pooler(
    job.windows,
    job.provenance.protocol.folds.map(({ test }) => test),
  );

/** Random designs, each retrained from scratch, beside the study's own scores (Amirshahi et al. 2024, section 6.2). */
export async function rankPreservation(
  lab: Lab,
  options: Partial<typeof RANK_DEFAULTS> & { steps?: number },
): Promise<RankSamples> {
  const { study } = lab;
  const { designs: count = RANK_DEFAULTS.designs, seeds = RANK_DEFAULTS.seeds } = options;
  const available = study.coverage.filter(({ scored }) => scored >= 3).map(({ size }) => size);
  const wanted = (options.sizes ?? RANK_DEFAULTS.sizes).filter((size) => available.includes(size));
  const sizes = wanted.length > 0 || options.sizes ? wanted : available.slice(-1);
  if (sizes.length === 0)
    throw new InputError(
      `${study.name} has too few designs of those sizes to rank. Choose from ${available.join(', ') || 'a larger study'}.`,
    );
  const samples = sizes.map((size) =>
    shuffled(seededRandom(study.provenance.seed, 'rank preservation', size), peersOf(spaceOf(study), size)).slice(
      0,
      count,
    ),
  );
  const runs = samples.flatMap((rows) =>
    range(seeds).flatMap((seed) => rows.map((row) => ({ design: designAt(study.designs, row), seed }))),
  );
  const { aucs, counts } = testPooler(lab);
  const retrained = (await retrainOnFolds(lab, runs, false, options.steps)).map((folds) =>
    aucs(folds.map(({ logits }) => logits[0])),
  );
  return samples.map((rows, i) => {
    const bySeed = range(seeds).map(() => retrained.splice(0, rows.length));
    const own = rows.map((row) => readScoreRow(study.scores as FullScoreColumns, row));
    return {
      size: sizes[i],
      steps: options.steps,
      designs: rows.map((row) => electrodeNamesOf(study.montage, designAt(study.designs, row))),
      fetchAuc: rows.map((row) => study.scores.auc[row]),
      retrainedAuc: bySeed.map((designs) => designs.map(({ auc }) => auc)),
      gap: pairedDifference(meanAucs(own), meanAucs(bySeed.flat()), counts),
    };
  });
}

/** Retrains one design and keeps its models, beside the designs that were retrained before. */
export async function retrainDesign(lab: Lab, { electrodes = [] }: { electrodes?: string[] }): Promise<Retrained> {
  const { study } = lab;
  const design = designNamed(study.montage, electrodesForDesign(study.montage, electrodes)) ?? [];
  const row = findDesign(study.designs, design);
  if (row < 0)
    throw new InputError(
      `${study.name} has no design "${electrodes.join(' ')}". Name the electrodes of one of its designs, such as ${electrodeNamesOf(study.montage, designAt(study.designs, 0)).join()}.`,
    );
  const [folds] = await retrainOnFolds(lab, [{ design, seed: 0 }], true);
  const { aucs, counts } = testPooler(lab);
  const own = aucs(folds.map(({ logits }) => logits[0]));
  const short = (values: Float32Array): number[] => Array.from(values, (value) => Number(value.toPrecision(7)));
  const names = electrodeNamesOf(study.montage, design);
  const entry = {
    electrodes: names,
    auc: aucInterval(own, counts),
    difference: pairedDifference(own, readScoreRow(study.scores as FullScoreColumns, row), counts),
    models: folds.map(({ model: tsd }) => ({
      tokens: tsd!.tokens,
      weights: Object.fromEntries(Object.entries(tsd!.model.weights).map(([name, values]) => [name, short(values)])),
      head: short(tsd!.head),
    })),
  };
  return [...(RETRAINED.of(study) ?? []).filter((other) => other.electrodes.join() !== names.join()), entry];
}
