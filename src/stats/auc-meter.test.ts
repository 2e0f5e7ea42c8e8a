import fc from 'fast-check';
import { expect, test } from 'vitest';
import { aucMeter } from './auc-meter.ts';
import { aucBySubject, countClasses } from './auc.ts';

test('the meter gives exactly what the full sort gives, with ties, near ties and outliers', () => {
  const score = fc.oneof(
    fc.constantFrom(0, -0, 1, 1.0000001, -2),
    fc.integer({ min: -999, max: 999 }).map((own) => own / 300),
  );
  const window = fc.record({ score, label: fc.nat(1), subject: fc.nat(3) });
  fc.assert(
    fc.property(
      fc.array(window, { minLength: 1, maxLength: 200, size: 'max' }),
      fc.constantFrom(0, 1e3, 1e30),
      (windows, outlier) => {
        const [scores, labels, subjects] = ['score', 'label', 'subject'].map((key) => windows.map((own) => own[key]));
        const counts = countClasses(labels, subjects, 4);
        const meter = aucMeter(labels, subjects, counts);
        for (const own of [scores.with(0, outlier), scores.toReversed()].map((each) => Float32Array.from(each)))
          expect(meter(own)).toEqual(aucBySubject(own, labels, subjects, counts));
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});
