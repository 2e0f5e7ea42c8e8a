import { Pool } from '../compute/pool.ts';
import { createCompute } from '../compute/worker.ts';
import { ROUTINES } from '../experiments/routines.ts';
import { planStudy } from '../study/plan/plan.ts';
import { prepareJob } from '../study/run/job.ts';
import { runJob } from '../study/run/pipeline.ts';

export const localPool = () => new Pool([createCompute(ROUTINES)], 'wasm');

export const runPlan = async (plan, pool = localPool(), options) => runJob(await prepareJob(plan), pool, options);

/** A study of the smallest designs, made on this thread. */
export const quickStudy = (dataset, options = {}) =>
  runPlan(planStudy(dataset, { task: 'seizure', sizes: [2], episodes: 100, ...options }));
