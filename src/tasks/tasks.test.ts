import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test, vi } from 'vitest';
import { FEATURE_SETS } from '../signal/feature-sets/sets.ts';
import { readStudy, writeStudy } from '../study/file/study-file.ts';
import { planApplied } from '../study/plan/apply.ts';
import { planStudy } from '../study/plan/plan.ts';
import { prepareJob } from '../study/run/job.ts';
import { keptCohort } from '../testing/cohorts.ts';
import { quickStudy } from '../testing/studies.ts';
import { suggestTask, taskOf, TASKS } from './tasks.ts';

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
  const dataset = keptCohort({
    subjects: 5,
    seizuresPerSubject: 2,
    electrodes: ['F7', 'T7', 'P7', 'F8', 'T8', 'P8'],
    ...options,
  });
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
  expect(planApplied(wobbles({ rateHz: 128 }), study, {}).provenance.notes.join()).toMatch(/trained for 200 Hz/);
  provenance.features.lags = 'none';
  await expect(prepareJob(planApplied(wobbles(), study, {}))).rejects.toThrow(/do not fit its features "toy-steps"/);
});

test('a study of a task from a later release keeps its own names', () => {
  const task = { id: 'sleep', name: 'Sleep', classNames: ['awake', 'asleep'] };
  expect(taskOf({ task })).toMatchObject({ ...task, isGeneric: true });
});

/** These say which task a public dataset is for, or measure the product on the bundled studies. */
const MAY_NAME =
  /^(tasks|signal\/feature-sets|testing)\/|^cli\/(calibrate|check-estimates|download\/public-sets)\.ts$|\.test\.ts$/;

/** A set's name anywhere. A task's is also a plain word, so only where it stands with a task or is compared with an id. */
function namesIn(path, text) {
  const found = [];
  const visit = (node) => {
    if (ts.isStringLiteral(node)) {
      const { parent } = node;
      const beside = parent.left ?? parent.name ?? parent.expression ?? parent.parent.expression;
      const isTask = TASKS.some(({ id }) => id === node.text) && /task/i.test(beside?.getText() ?? '');
      if (isTask || FEATURE_SETS.some(({ kind }) => kind === node.text)) found.push(`${path}: ${parent.getText()}`);
    }
    if (
      ts.isBinaryExpression(node) &&
      /^[!=]==$/.test(node.operatorToken.getText()) &&
      /_TASK\.id$/.test(node.right.getText())
    )
      found.push(`${path}: ${node.getText()}`);
    ts.forEachChild(node, visit);
  };
  const names = [...TASKS.map(({ id }) => `'${id}'`), ...FEATURE_SETS.map(({ kind }) => kind), '_TASK'];
  if (names.some((name) => text.includes(name))) visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true));
  return found;
}

test('no other source asks for a task or a set of features by name', () => {
  const planted =
    "f(task.id === 'alpha', { task: 'motor' }, taskNamed('custom'), 'stft', id !== ALPHA_TASK.id, mark('seizure'))";
  expect(namesIn('planted.ts', planted)).toHaveLength(5);
  const source = new URL('..', import.meta.url);
  const paths = readdirSync(source, { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /\.tsx?$/.test(path) && !MAY_NAME.test(path));
  expect(paths).toContain('study/plan/plan.ts');
  expect(paths.flatMap((path) => namesIn(path, readFileSync(new URL(path, source), 'utf8')))).toEqual([]);
});
