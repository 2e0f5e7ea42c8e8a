import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chooseProtocol, LARGE_COHORT } from './protocol.ts';

const CLASSES = ['background', 'seizure'];
const cohort = (count, splitOf = () => null) =>
  Array.from({ length: count }, (_, i) => ({ id: `s${i}`, positives: 1 + i, negatives: 5, split: splitOf(i) }));

test('every fold holds each subject once, and can draw episodes, whichever classes the subjects have', () => {
  const counts = fc.array(fc.constantFrom([0, 4], [3, 0], [2, 9], [7, 1]), {
    minLength: 3,
    maxLength: 80,
    size: 'max',
  });
  const sound = (pairs) => {
    const subjects = pairs.map(([positives, negatives], i) => ({ id: `s${i}`, positives, negatives, split: null }));
    const having = (key, ids) => subjects.filter((subject) => subject[key] > 0 && ids.includes(subject.id)).length;
    const all = subjects.map(({ id }) => id).sort();
    fc.pre(having('positives', all) >= 3 && having('negatives', all) >= 3);
    const { kind, folds } = chooseProtocol(subjects, CLASSES, 'data');
    expect(kind).toBe(subjects.length < LARGE_COHORT ? 'cross-validation' : 'holdout');
    for (const { train, validation, test } of folds) {
      expect([...train, ...validation, ...test].sort()).toEqual(all);
      expect(Math.min(having('positives', train), having('negatives', train))).toBeGreaterThanOrEqual(2);
    }
    if (kind === 'cross-validation') expect(folds.flatMap(({ test }) => test).sort()).toEqual(all);
  };
  fc.assert(fc.property(counts, sound), { seed: 1, numRuns: 300 });
});

test('a missing validation split is taken from the training side', () => {
  const [fold] = chooseProtocol(
    cohort(12, (i) => (i < 10 ? 'train' : 'test')),
    CLASSES,
    'data',
  ).folds;
  expect([fold.train.length, fold.validation.length, fold.test]).toEqual([8, 2, ['s10', 's11']]);
});

test('a split without one of the classes says what to do', () => {
  const subjects = cohort(6, (i) => ['train', 'validation', 'test'][Math.max(0, i - 3)]);
  subjects[5].positives = 0;
  expect(() => chooseProtocol(subjects, CLASSES, 'data')).toThrow(
    /test split of data: 0 subjects have seizure windows.*Move subjects/,
  );
});
