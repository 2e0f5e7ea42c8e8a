// npm run calibrate [-- RECORDINGS [FOLDER]]: the figures of docs/trust.md, on one core. RECORDINGS holds seizure/, motor/
// and dementia/. Studies are kept in FOLDER, if one is given, and are not made again.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { group } from 'd3-array';
import { agreementAt, checkReplication, checkTies, halfJobs, SIMULATIONS } from '../benchmark/calibration.ts';
import { Pool } from '../compute/pool.ts';
import { createCompute } from '../compute/worker.ts';
import { ROUTINES } from '../experiments/routines.ts';
import { seededRandom } from '../stats/random.ts';
import { scaledAgreement } from '../stats/replication.ts';
import { writeStudy } from '../study/file/study-file.ts';
import { planStudy } from '../study/plan/plan.ts';
import { fixed, tableOf, resultLines } from '../study/query/table.ts';
import { replicationAt } from '../study/query/trust.ts';
import { describeAgreement, verdictOf } from '../study/query/verdict.ts';
import { prepareJob, type StudyJob } from '../study/run/job.ts';
import { runJob } from '../study/run/pipeline.ts';
import type { Study } from '../study/study.ts';
import { openDataset } from './disk-datasets.ts';
import { printLines, tell } from './output.ts';
import { writeAtomically } from './disk-writes.ts';
import { openStudy } from './study-files.ts';

const [recordings = '../shared/data', folder] = process.argv.slice(2);
const SIZES = [2, 4];
const [COHORTS, PEOPLE, MANY_PEOPLE, SPLITS] = [34, 12, 120, 16];
/** Fewer than a study's default, as over a thousand models are trained. */
const [SIMULATED_EPISODES, REAL_EPISODES] = [100, 200];

const pool = new Pool([createCompute(ROUTINES)], 'wasm');
const percent = (share: number): string => `${Math.round(100 * share)}%`;

async function kept(name: string, jobOf: () => StudyJob | Promise<StudyJob>): Promise<Study> {
  const path = folder && join(folder, `${name}.eegstudy`);
  if (path && existsSync(path)) return openStudy(path);
  tell(name);
  const study = await runJob(await jobOf(), pool);
  if (path) await writeAtomically(path, writeStudy(study));
  return study;
}

const simulations = [];
const sentences = [];
for (const [name, simulate] of Object.entries(SIMULATIONS)) {
  const run = (seed: number, people: number): Promise<Study> =>
    kept(`${name} ${seed}`, () =>
      prepareJob(
        planStudy(simulate(seed, people), { task: 'seizure', sizes: SIZES, seed, episodes: SIMULATED_EPISODES }),
      ),
    );
  const truth = await run(1000, MANY_PEOPLE);
  const studies: Study[] = [];
  for (let seed = 1; seed <= COHORTS; seed++) studies.push(await run(seed, PEOPLE));
  const pairs = studies.flatMap((study, i) => studies.slice(0, i).map((other) => [study, other]));
  for (const size of SIZES)
    simulations.push({ name, size, ...checkTies(studies, truth, size), ...checkReplication(pairs, size) });
  const said = group(studies, (study) => verdictOf(study)!.sentence);
  sentences.push(...Array.from(said, ([sentence, { length }]) => `${name}, ${length} times: ${sentence}`));
}
await printLines(
  resultLines([
    tableOf(
      `Simulated: ${COHORTS} cohorts of ${PEOPLE} people each, against one of ${MANY_PEOPLE}`,
      simulations,
      {
        Simulation: ({ name }) => name,
        Electrodes: ({ size }) => size,
        'All bounds hold': ({ covered }) => percent(covered),
        'Median bound': ({ bound }) => fixed(bound, 3),
        'Median loss': ({ loss }) => fixed(loss, 3),
        'True best tied': ({ bestIsTied }) => percent(bestIsTied),
        'Designs tied': ({ tied }) => percent(tied),
        'Ties with T7': ({ tiesWithT7 }) => percent(tiesWithT7),
        'Replication predicted': ({ predicted }) => fixed(predicted, 2),
        Seen: ({ seen }) => fixed(seen, 2),
        'In range': ({ inRange }) => percent(inRange),
      },
      sentences,
    ),
  ]),
);

const real = [];
for (const task of ['seizure', 'motor', 'dementia']) {
  if (!existsSync(join(recordings, task))) {
    tell(`${join(recordings, task)} is missing, and is left out.`);
    continue;
  }
  const plan = planStudy(await openDataset(join(recordings, task), {}), {
    task,
    // The factors that are checked here are the transformer's.
    reference: task === 'motor' ? 'recorded' : undefined,
    sizes: SIZES,
    episodes: REAL_EPISODES,
  });
  const job = await prepareJob(plan);
  const whole = await kept(task, () => job);
  const pairs: Study[][] = [];
  for (let split = 0; split < SPLITS; split++) {
    const [first, second] = halfJobs(job, plan.subjects, seededRandom(1, 'halves', split));
    pairs.push([await kept(`${task} ${split}a`, () => first), await kept(`${task} ${split}b`, () => second)]);
  }
  for (const size of SIZES) {
    const each = pairs.map((pair) => agreementAt(size, ...pair));
    real.push({ task, size, whole: replicationAt(whole, size)!, each, ...checkReplication(pairs, size) });
  }
}
await printLines(
  resultLines([
    tableOf(`Real: ${SPLITS} pairs of halves, each trained and cross-validated alone`, real, {
      Cohort: ({ task }) => task,
      Electrodes: ({ size }) => size,
      'Whole study': ({ whole }) => describeAgreement(whole),
      'Scaled to half': ({ whole }) => fixed(scaledAgreement(whole.expected, 0.5), 2),
      'Predicted by the halves': ({ predicted }) => fixed(predicted, 2),
      'Seen (least to most)': ({ seen, each }) =>
        describeAgreement({ expected: seen, low: Math.min(...each), high: Math.max(...each) }),
      'In range': ({ inRange }) => percent(inRange),
    }),
  ]),
);
