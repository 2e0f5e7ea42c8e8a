import { expect, test } from 'vitest';
import { electrodeNamesOf, isFeasible } from '../../scalp/designs.ts';
import { montageNamed } from '../../scalp/montages.ts';
import { seededRandom } from '../../stats/random.ts';
import { backwardSearch, forwardSearch } from './greedy.ts';
import { nsga2, sortByFitness } from './nsga2.ts';

const montage = montageNamed('double-banana-18');
const WORTH = { F7: 0.1, T7: 0.1, C4: 0.05, P4: 0.05 };
const evaluator =
  (score, space = montage) =>
  async (designs) =>
    designs.map((design) => (expect(isFeasible(space, design)).toBe(true), score(electrodeNamesOf(space, design))));
const additive = evaluator((names) => 0.5 + names.reduce((sum, name) => sum + (WORTH[name] ?? 0), 0));
const at = ({ path }, size) =>
  electrodeNamesOf(montage, path.find(({ design }) => design.length === size).design).join(' ');

test.each([
  ['SFS', () => forwardSearch(montage, additive, 8)],
  ['SBS', () => backwardSearch(montage, additive, 2)],
  ['NSGA-II', () => nsga2(montage, additive, [2, 4, 8, 12], seededRandom(1))],
])('%s finds planted electrodes, and evaluates no design twice', async (_, search) => {
  const result = await search();
  expect([at(result, 2), at(result, 4)]).toEqual(['F7 T7', 'F7 T7 C4 P4']);
  expect(new Set(result.visits.map(({ design }) => design.join())).size).toBe(result.visits.length);
  expect(result.visits.length).toBeLessThanOrEqual(400);
});

test('forward search misses electrodes that help only together', async () => {
  const trap = evaluator((names) =>
    ['F8', 'T8', 'P8', 'O2'].every((name) => names.includes(name)) ? 0.9 : names.includes('Fz') ? 0.6 : 0.5,
  );
  expect((await forwardSearch(montage, trap, 4)).path.at(-1).auc).toBe(0.6);
});

test('a symmetric space is searched in mirror pairs', async () => {
  const cap = montageNamed('physionet-64');
  const { path } = await forwardSearch(
    cap,
    evaluator((names) => +names.includes('C3') + +names.includes('Cz') / 2, cap),
    3,
  );
  expect(electrodeNamesOf(cap, path.at(-1).design)).toEqual(['C3', 'Cz', 'C4']);
});

test('fitness goes front by front, with the ends of a front first', () => {
  const members = [
    [4, 0.7],
    [3, 0.8],
    [2, 0.6],
    [5, 0.9],
  ].map(([size, auc]) => ({ design: Array(size), auc }));
  expect(sortByFitness(members).map(({ auc }) => auc)).toEqual([0.6, 0.9, 0.8, 0.7]);
});
