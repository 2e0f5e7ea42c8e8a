import { expect, test, vi } from 'vitest';
import { simulateCohort } from '../recordings/simulator/cohort.ts';
import { readStudy, writeStudy } from '../study/file/study-file.ts';
import { planApplied } from '../study/plan/apply.ts';
import { planStudy } from '../study/plan/plan.ts';
import { prepareJob } from '../study/run/job.ts';
import { quickStudy } from '../testing/studies.ts';
import { suggestTask, taskOf } from './tasks.ts';

// Each mock is one line of a list, with what its file would hold.
vi.mock('../signal/feature-sets/known-sets.ts', async (original) => {
  const z = await import('zod/mini');
  const { readChannelwise } = await import('../signal/feature-sets/feature-set.ts');
  const TOY = {
    kind: 'toy-steps',
    schema: z.object({ lags: z.array(z.int()) }),
    leastRateHz: () => 200,
    featurizer: ({ windowSeconds, lags }) => ({
      windowSeconds,
      tokensPerChannel: 1,
      inputs: lags.length,
      extract: ({ rateHz, samplesUv }, onsets) =>
        Float32Array.from(
          onsets.flatMap((onset) => {
            const own = samplesUv.subarray(onset * rateHz, (onset + windowSeconds) * rateHz);
            return lags.map((lag) => Math.log(own.subarray(lag).reduce((sum, x, i) => sum + Math.abs(x - own[i]), 1)));
          }),
        ),
    }),
    extract: (reading) => readChannelwise(reading, TOY),
    notesFor: () => [{ code: 'features', text: 'Steps are toys.' }],
  };
  return { ...(await original()), TOY };
});

vi.mock('./known-tasks.ts', async (original) => ({
  ...(await original()),
  TOY: {
    ...(await import('./task.ts')).ONE_SECOND,
    id: 'toy',
    name: 'Toy detection',
    order: 6,
    nouns: { one: 'wobble', many: 'wobbles' },
    classNames: ['still', 'wobble'],
    ruleFor: (labels) => ({ positive: labels.filter((own) => own === 'wobble'), negative: [], restIsNegative: true }),
    labelHint: 'Label wobbles.',
    windowSeconds: 4,
    features: {
      kind: 'toy-steps',
      bandsHz: [
        [1, 8],
        [8, 30],
      ],
      broadBandsHz: [],
      lags: [4, 16, 32],
    },
    notes: ['Wobbles are toys.'],
  },
}));

function wobbles(options) {
  const dataset = simulateCohort({ subjects: 5, electrodes: ['F7', 'T7', 'P7', 'F8', 'T8', 'P8'], ...options });
  for (const { events } of dataset.entries) for (const event of events) event.label = 'wobble';
  return dataset;
}

test('a task and a set of features, each added to its list alone, make a study that is stored and applied', async () => {
  expect(suggestTask(['wobble'])).toBe('toy');
  const study = readStudy(writeStudy(await quickStudy(wobbles(), { task: 'toy', maxWindowsPerClass: 150 })), 'toy');
  const { provenance, scores, models } = study;
  expect(Math.max(...scores.auc)).toBeGreaterThan(0.75);
  expect(models[0].model.shape.inputs).toBe(3);
  expect(provenance.features).toMatchObject({ kind: 'toy-steps', lags: [4, 16, 32] });
  expect(provenance.notes.slice(-2)).toEqual(['Steps are toys.', 'Wobbles are toys.']);
  expect(taskOf(provenance).nouns.many).toBe('wobbles');

  expect(() => planStudy(wobbles({ rateHz: 128 }), { task: 'toy' })).toThrow(/too slowly/);
  expect(() => planApplied(wobbles({ rateHz: 128 }), study, {})).toThrow(/need 200 Hz/);
  provenance.features.lags = 'none';
  await expect(prepareJob(planApplied(wobbles(), study, {}))).rejects.toThrow(/do not fit its features "toy-steps"/);
});

test('a study of a task from a later release keeps its own names', () => {
  const task = { id: 'sleep', name: 'Sleep', classNames: ['awake', 'asleep'] };
  expect(taskOf({ task })).toMatchObject({ ...task, isGeneric: true });
});
