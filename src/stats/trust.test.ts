import { greatest, mean, range } from 'd3-array';
import { expect, test } from 'vitest';
import { aucBySubject, countClasses } from './auc.ts';
import { errorBetween } from './influence.ts';
import { tCritical } from './intervals.ts';
import { criticalLargestT } from './largest-t.ts';
import { reweightedAuc } from './optimism.ts';
import { gaussian, seededRandom } from './random.ts';
import { spearman } from './rank-tests.ts';
import { expectedAgreement } from './replication.ts';
import { emptyScores, writeCohortRows } from './score-columns.ts';
import { worstRivalAmong } from './shortfall.ts';

const PEOPLE = 20;

/** A design whose score is the mean of these values, one a person. */
function meanOf(values) {
  const auc = mean(values);
  return { auc, influence: Float64Array.from(values, (own) => (own - auc) / Math.sqrt(PEOPLE * (PEOPLE - 1))) };
}
const noisy = (random, truth = 0) => meanOf(range(PEOPLE).map(() => truth + gaussian(random)));
const critical = (rivals, total, baseline, random) =>
  criticalLargestT(
    rivals.map(({ influence }) => influence),
    total,
    [baseline.influence],
    PEOPLE - 1,
    random,
  );

test('the best of 50 equal designs passes the critical t about 1 time in 20, and a plain t far more often', () => {
  const random = seededRandom(1);
  const trials = range(600).map(() => {
    const [baseline, ...rivals] = range(51).map(() => noisy(random));
    const t = Math.max(
      ...rivals.map((own) => (own.auc - baseline.auc) / errorBetween(own.influence, baseline.influence)),
    );
    return [t > critical(rivals, 50, baseline, random), t > tCritical(PEOPLE - 1)];
  });
  expect(mean(trials, ([allowed]) => +allowed)).toBeGreaterThan(0.02);
  expect(mean(trials, ([allowed]) => +allowed)).toBeLessThan(0.08);
  expect(mean(trials, ([, plain]) => +plain)).toBeGreaterThan(0.25);
});

test('copies of one design count as one comparison, and a sample stands for all', () => {
  const random = seededRandom(2);
  const [baseline, ...rivals] = range(4001).map(() => noisy(random));
  expect(critical(Array(500).fill(rivals[0]), 500, baseline, random)).toBe(tCritical(PEOPLE - 1));
  const [all, sampled] = [4000, 200].map((count) => critical(rivals.slice(0, count), 4000, baseline, seededRandom(3)));
  expect(Math.abs(sampled - all)).toBeLessThan(0.4);
});

test.each([0, 0.15, 0.3, 0.6])(
  'with a true spread of %d, the expected agreement is that of fresh cohorts',
  { tags: ['slow'] },
  (spread) => {
    const random = seededRandom(4);
    const truths = range(60).map(() => spread * gaussian(random));
    const trials = range(60).map(() => {
      const [own, fresh] = [0, 1].map(() => truths.map((truth) => noisy(random, truth)));
      const seen = spearman(...[own, fresh].map((designs) => designs.map(({ auc }) => auc)));
      return { seen, ...expectedAgreement(own, 1, random) };
    });
    expect(Math.abs(mean(trials, ({ expected, seen }) => expected - seen))).toBeLessThan(0.1);
    expect(mean(trials, ({ low, seen, high }) => +(low <= seen && seen <= high))).toBeGreaterThan(0.88);
    expect(mean(trials, ({ low, high }) => high - low)).toBeLessThan(1);
  },
);

test('designs that all score alike have no order to repeat', () => {
  const perfect = range(10).map(() => meanOf(Array(PEOPLE).fill(1)));
  expect(expectedAgreement(perfect, 1.5, seededRandom(1)).expected).toBe(0);
});

test('reweighting people of two cohorts comes close to brute force, and keeps the cohorts’ shares', () => {
  const random = seededRandom(5);
  const cohorts = [
    [12, 0.5, 4],
    [8, 2.5, 40],
  ].map(([people, effect, windows]) =>
    range(people).map(() => {
      const own = effect + 0.5 * gaussian(random);
      return range(2 * windows).map((i) => ({ label: i % 2, score: own * (i % 2) + gaussian(random) }));
    }),
  );
  const summarise = (people) => {
    const windows = people.flatMap((own, subject) => own.map((window) => ({ ...window, subject })));
    const [labels, subjects] = ['label', 'subject'].map((key) => windows.map((window) => window[key]));
    const counts = countClasses(labels, subjects, people.length);
    return {
      counts,
      aucs: aucBySubject(
        Float32Array.from(windows, ({ score }) => score),
        labels,
        subjects,
        counts,
      ),
    };
  };
  const parts = cohorts.map(summarise);
  const scores = emptyScores(
    parts.flatMap(({ counts }) => counts),
    1,
    { subjectCounts: [12, 8], references: [] },
  );
  writeCohortRows(
    scores,
    0,
    2,
    parts.map(({ aucs }) => aucs),
  );
  const [first, second] = [summarise(cohorts[0].slice(0, 4)), summarise(cohorts[1].slice(2))].map(
    ({ aucs }) => aucs.auc,
  );
  const weights = range(20).map((i) => +(i < 4 || i >= 14));
  const exact = 0.6 * first + 0.4 * second;
  expect(Math.abs(reweightedAuc(scores, weights)(0) - exact)).toBeLessThan(Math.abs(scores.auc[0] - exact) / 3);
  expect(
    reweightedAuc(
      scores,
      range(20).map((i) => +(i < 12)),
    ),
  ).toBeNull();
});

test('bounds on the loss to the truly best hold for all designs at once, which those from the highest alone do not', () => {
  const random = seededRandom(5);
  const truths = range(60).map((i) => (i === 0 ? 0.2 : 0));
  const trials = range(150).map(() => {
    const designs = truths.map((truth) => noisy(random, truth));
    const reach = critical(designs.slice(1), 59, designs[0], random);
    const highest = greatest(designs, ({ auc }) => auc);
    const holds = (rivalOf, errors) =>
      designs.every((own, i) => {
        const rival = rivalOf(own);
        return (
          0.2 - truths[i] <= Math.max(0, rival.auc - own.auc + errors * errorBetween(rival.influence, own.influence))
        );
      });
    return [holds(worstRivalAmong(designs, reach), reach), holds(() => highest, reach)];
  });
  expect(mean(trials, ([bounded]) => +bounded)).toBeGreaterThanOrEqual(0.95);
  expect(mean(trials, ([, naive]) => +naive)).toBeLessThan(0.3);
});
