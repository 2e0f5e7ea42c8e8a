import { Pool } from '../../compute/pool.ts';
import { type Compute, createCompute } from '../../compute/worker.ts';
import { metaTrain } from '../../model/meta-train.ts';
import { type CohortOptions, simulateCohort } from '../../recordings/simulator/cohort.ts';
import { planStudy } from '../../study/plan/plan.ts';
import { prepareJob } from '../../study/run/job.ts';
import { withOutputs } from '../../study/run/outputs.ts';
import { withSupport } from '../../study/run/passes.ts';
import { runJob } from '../../study/run/pipeline.ts';
import { heldOutAuc } from '../../study/run/provisional.ts';
import type { Study, TrainedModel } from '../../study/study.ts';
import { SEIZURE_TASK } from '../../tasks/seizure.ts';
import { DEMO_DESIGNS, DEMO_MONTAGE, DEMO_SIZES, type DemoProgress } from './setup.ts';

/** The episodes after which the designs are scored. They lie closest where the models change fastest. */
const LOOKS = [1, 2, 4, 7, 11, 16, 23, 32, 45, 62, 85];
const TRAINING = { episodes: 120, shots: 10, scoringShots: 30 };
const READING_SHARE = 0.35;

/**
 * A study of a simulated cohort, on this thread. The folds train side by side and wait for each other at every look, so
 * that there are held-out scores to show from the first episode on. Its last report has the study's own scores. The outputs
 * take as long again, so they are left to the function that it returns.
 */
export async function runDemo(
  cohort: Partial<CohortOptions>,
  report: (progress: DemoProgress) => void,
): Promise<() => Promise<Study>> {
  const plan = planStudy(simulateCohort(cohort), {
    task: SEIZURE_TASK.id,
    montage: DEMO_MONTAGE,
    sizes: DEMO_SIZES,
    name: `Focus at ${cohort.focus}`,
  });
  Object.assign(plan.provenance.training, TRAINING);
  const job = await prepareJob(plan, (done, total) => report({ share: (READING_SHARE * done) / total }));
  const { folds } = job.provenance.protocol;

  const waiting: { trained: TrainedModel; goOn(): void }[] = [];
  const look = async (episode: number, trained: TrainedModel): Promise<void> => {
    if (waiting.length < folds.length - 1) return new Promise((goOn) => waiting.push({ trained, goOn }));
    const others = waiting.splice(0);
    const auc = (await heldOutAuc(job, [...others.map(({ trained }) => trained), trained], DEMO_DESIGNS))!;
    const done = (episode / TRAINING.episodes + (LOOKS.indexOf(episode) + 1) / (LOOKS.length + 1)) / 2;
    report({ share: READING_SHARE + (1 - READING_SHARE) * done, auc });
    for (const { goOn } of others) goOn();
  };
  // A pool gives its first steps to its workers in order, so each of these trains the fold of its own place.
  const trainerOf = (fold: number): Compute => ({
    ...createCompute([]),
    async train(training) {
      let episode = 0;
      const result = await metaTrain(
        training,
        (_, modelSoFar) =>
          LOOKS.includes(++episode) &&
          look(episode, withSupport(job, { fold, size: null }, { model: modelSoFar(), losses: [] })),
      );
      return { ...result, episodeMilliseconds: NaN };
    },
  });

  const study = await runJob(job, new Pool([...folds.keys()].map(trainerOf), 'wasm'));
  report({ share: 1, auc: study.scores.auc });
  return () => withOutputs(study, job, [plan]);
}
