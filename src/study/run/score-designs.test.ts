import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { Pool } from '../../compute/pool.ts';
import { simulateCohort } from '../../recordings/simulator/cohort.ts';
import { emptyScores } from '../../stats/score-columns.ts';
import { localPool } from '../../testing/studies.ts';
import { planStudy } from '../plan/plan.ts';
import { prepareJob } from './job.ts';
import { runJob } from './pipeline.ts';
import { BATCH, scoreDesigns } from './score-designs.ts';

test('a large space takes long steps and resumes from them, or from the short ones of the first release', async () => {
  const dataset = simulateCohort({ subjects: 3, seizuresPerSubject: 1, rateHz: 128 });
  const job = await prepareJob(planStudy(dataset, { task: 'seizure', sizes: [2], episodes: 1 }));
  const { models, scores } = await runJob(job, localPool());
  // Each design's bits are its row, which the worker gives back as its score.
  const rows = Uint32Array.from(range(2 ** 17 + 5));
  const designs = { count: rows.length, bytesPerDesign: 4, bits: new Uint8Array(rows.buffer) };
  const scoresOf = (own) => ({ ...emptyScores(scores.subjects, own.length), auc: Float32Array.from(own) });

  async function countsScored(stored) {
    const counts = [];
    const worker = {
      loadSweep: async () => null,
      score: async ([{ count, bits }]) => (counts.push(count), [scoresOf(new Uint32Array(bits.buffer))]),
    };
    const checkpoint = { get: async (key) => stored.get(key), put: async (key, step) => void stored.set(key, step) };
    const run = { job, pool: new Pool([worker], 'wasm'), checkpoint, engines: { scoring: [] }, onEvent() {} };
    const { auc } = await scoreDesigns(run, models, designs, 'test');
    expect(auc.findIndex((score, row) => score !== row)).toBe(-1);
    return counts;
  }

  const long = new Map();
  expect(await countsScored(long)).toEqual([...Array(64).fill(2048), 5]);
  long.delete([...long.keys()][1]);
  expect(await countsScored(long)).toEqual([2048]);
  const short = new Map([['test-0', { batch: scoresOf(range(BATCH)), engine: 'wasm' }]]);
  expect(await countsScored(short)).toEqual([...Array(511).fill(BATCH), 5]);
});
