import { beforeAll, expect, test } from 'vitest';
import { isFeasible } from '../scalp/designs.ts';
import { montageNamed, symmetricMontage } from '../scalp/montages.ts';
import { windowsOf } from '../signal/window-set.ts';
import { auc } from '../stats/auc.ts';
import { seededRandom } from '../stats/random.ts';
import { taskNamed } from '../tasks/tasks.ts';
import { syntheticWindows } from '../testing/synthetic.ts';
import { startWasmBackend } from './backend.ts';
import { drawStratified, episodes, groupWindows } from './episodes.ts';
import { metaTrain } from './meta-train.ts';
import { encodePlainly } from './plain-encoder.ts';
import { PRESETS } from './presets.ts';
import { classifier } from './prototypes.ts';

const montage = montageNamed('double-banana-18');
const windows = syntheticWindows(montage);
const job = {
  montage,
  windows,
  subjects: [0, 1, 2, 3],
  scalingSubjects: [0, 1, 2, 3],
  validationSubjects: [],
  size: null,
  settings: { ...PRESETS.compact, episodes: 8, inputNoise: 0.2 },
  seed: 1,
  stream: '',
};

beforeAll(startWasmBackend);

test('an episode has a feasible design, and queries from other subjects than its support', () => {
  const series = episodes(seededRandom(1), montage, groupWindows(windows, job.subjects), job.settings);
  const sizes = [];
  for (let i = 0; i < 300; i++) {
    const { design, support, query } = series.next().value;
    const [supporters, askers] = [support, query].map((side) => side.flat().map((window) => windows.subjects[window]));
    expect(isFeasible(montage, design)).toBe(true);
    expect(askers.filter((subject) => supporters.includes(subject) || subject > 3)).toEqual([]);
    expect(support.map((own) => own.map((window) => windows.labels[window]))).toEqual([
      Array(25).fill(0),
      Array(25).fill(1),
    ]);
    sizes.push(design.length);
  }
  expect(sizes.filter((size) => size <= 4).length).toBeGreaterThan(2 * sizes.filter((size) => size >= 17).length);
});

test('a draw gives each subject its share of the windows, and can reach every one', () => {
  const run = (start, count) => Array.from({ length: count }, (_, i) => start + i);
  const groups = [
    [run(0, 30), run(100, 2)],
    [run(30, 10), []],
  ];
  const random = seededRandom(1);
  const draws = Array.from({ length: 100 }, () => drawStratified(random, groups, 8));
  for (const [negatives] of draws) expect(negatives.filter((window) => window < 30)).toHaveLength(6);
  expect(new Set(draws.flat(2))).toEqual(new Set(groups.flat(2)));
});

/** Two electrodes, of which the first is raised in the negative class and the second in the positive one. */
function sidedJob(inputNoise) {
  const pair = symmetricMontage('pair', ['C3', 'C4']);
  const sided = syntheticWindows(pair, { perSubject: 100 });
  sided.features.forEach((_, i) => {
    const token = Math.floor(i / sided.inputs);
    if (token % 2 === sided.labels[token >> 1]) sided.features[i] += 1;
  });
  return {
    ...job,
    montage: pair,
    windows: sided,
    settings: { ...job.settings, ...taskNamed('custom').training, episodes: 150, inputNoise },
  };
}

test('the custom task’s model learns a class that only its side of the head reveals', async () => {
  const sided = sidedJob(0.2);
  const trained = classifier((await metaTrain(sided)).model, encodePlainly);
  const support = drawStratified(seededRandom(1), groupWindows(sided.windows, sided.subjects), 50);
  const queries = windowsOf(sided.windows, [4, 5]);
  const logits = trained.logits(sided.windows, support, queries, [0, 1]);
  trained.dispose();
  expect(
    auc(
      logits,
      queries.map((window) => sided.windows.labels[window]),
    ),
  ).toBeGreaterThan(0.9);
});

test('input noise reaches training: enough of it drowns that class', async () => {
  const { losses } = await metaTrain(sidedJob(100));
  expect(Math.min(...losses)).toBeGreaterThan(0.6);
});

test('a seed repeats a model, whatever the held-out subjects hold', async () => {
  const { model } = await metaTrain(job);
  const firstHeldOut = windows.subjects.indexOf(4) * windows.tokens * windows.inputs;
  const features = windows.features.map((x, i) => (i < firstHeldOut ? x : 100));
  expect((await metaTrain({ ...job, windows: { ...windows, features } })).model).toEqual(model);
  expect((await metaTrain({ ...job, seed: 2 })).model).not.toEqual(model);
});
