import { mean, range } from 'd3-array';
import { expect, test } from 'vitest';
import { aucBySubject, countClasses } from './auc.ts';
import { combineCohorts, leaveOneOutChanges } from './cohorts.ts';
import { gaussian, seededRandom } from './random.ts';

const PEOPLE = [9, 5];

/** Windows of people who differ in how plain their seizures are. */
function windowsOf(seed, people, effect) {
  const random = seededRandom(seed);
  return range(people).flatMap((subject) => {
    const own = effect * (1 + 0.4 * gaussian(seededRandom(people, subject)));
    return range(40).map((i) => ({ subject, label: i % 2, score: gaussian(random) + (i % 2) * own }));
  });
}

function summarise(windows) {
  const ids = [...new Set(windows.map(({ subject }) => subject))];
  const [labels, owners] = [windows.map(({ label }) => label), windows.map(({ subject }) => ids.indexOf(subject))];
  const counts = countClasses(labels, owners, ids.length);
  return {
    counts,
    aucs: aucBySubject(
      Float32Array.from(windows, ({ score }) => score),
      labels,
      owners,
      counts,
    ),
  };
}

// The first cohort is the easier. `[designs, cohorts]`.
const designs = range(30).map((design) => [windowsOf(design, 9, 2), windowsOf(100 + design, 5, 0.8)]);

/** Design 0 as if only the first cohort had recorded it. The others are the reference. */
function equated(all) {
  const [own, ...shared] = all.map((cohorts) => cohorts.map(summarise));
  const subjects = own.map(({ counts }) => counts);
  const changesIn = (cohort) => shared.map((parts) => leaveOneOutChanges(parts[cohort].aucs, subjects[cohort]));
  const reference = {
    means: [0, 1].map((cohort) => mean(shared, (parts) => parts[cohort].aucs.auc)),
    deviations: [0.01, 0.01],
    changes: [0, 1].flatMap((cohort) => subjects[cohort].map((_, i) => mean(changesIn(cohort), (row) => row[i]))),
  };
  // The weights are those of the whole cohorts, also where someone is left out.
  const [first, second] = reference.means;
  const byHand = (9 * first + 5 * second) / 14 + own[0].aucs.auc - first;
  return { byHand, combined: combineCohorts([own[0].aucs, null], subjects, reference) };
}

test('cohorts that all recorded a design count by their people', () => {
  const parts = designs[0].map(summarise);
  const { auc } = combineCohorts(
    parts.map(({ aucs }) => aucs),
    parts.map(({ counts }) => counts),
  );
  expect(auc).toBeCloseTo((9 * parts[0].aucs.auc + 5 * parts[1].aucs.auc) / 14, 10);
});

test('a design that only the easy cohort recorded gains nothing by it', () => {
  const errors = designs.map((own, i) => {
    const [easy, hard] = own.map((windows) => summarise(windows).aucs.auc);
    const truth = (9 * easy + 5 * hard) / 14;
    return [equated([own, ...designs.toSpliced(i, 1)]).combined.auc - truth, easy - truth];
  });
  expect(mean(errors, ([, naive]) => naive)).toBeGreaterThan(0.05);
  expect(Math.abs(mean(errors, ([error]) => error))).toBeLessThan(0.002);
});

test('its jackknife equals leaving each person out of everything, the reference too', () => {
  const without = PEOPLE.flatMap((people, cohort) =>
    range(people).map(
      (left) =>
        equated(
          designs.map((own) =>
            own.map((windows, i) => windows.filter(({ subject }) => i !== cohort || subject !== left)),
          ),
        ).byHand,
    ),
  );
  equated(designs).combined.leftOut.forEach((auc, subject) => expect(auc).toBeCloseTo(without[subject], 9));
});
