import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { differenceOfDraws, shareOfPeople } from '../../stats/bootstrap.ts';
import { gaussian, seededRandom } from '../../stats/random.ts';
import { alarmOf } from './detectors.ts';
import { DEFAULT_POSTPROCESSING } from '../../detector/events/detection.ts';
import { findingsAt, responsesOf, thresholdFor } from './same-level.ts';

const watched = [{ onsetSeconds: 10, durationSeconds: 60 }];

/** Each person has one clip of background and these many of a seizure, whose scores are raised by their gain. */
function planted(gains, seizures = 5, seed = 1) {
  const random = seededRandom(seed);
  const clips = gains.flatMap((gain, person) => range(seizures + 1).map((clip) => ({ person, gain, clip })));
  const recordings = clips.map(({ person, clip }) => ({
    subject: `${person}`,
    fold: person % 3,
    split: 'test',
    seizures: clip > 0 ? [{ onsetSeconds: 0, durationSeconds: 70 }] : [],
    watched,
  }));
  const scores = clips.map(({ gain, clip }) => [range(30).map(() => gaussian(random) + (clip > 0 ? gain : 0))]);
  return [{ stepSeconds: 2, recordings }, { scores }];
}
const responses = ([alarms, detector]) => responsesOf(alarms, detector, DEFAULT_POSTPROCESSING, 12);

test.each([0, 0.02, 0.1])(
  'at level %s, the counts are those of event scoring, and no lower threshold fits',
  (level) => {
    const cohort = planted(range(12).map((person) => person / 10));
    const [threshold, findings] = [thresholdFor(responses(cohort), level), findingsAt([responses(cohort)], level)];
    const alarm = alarmOf(...cohort, DEFAULT_POSTPROCESSING, 0);
    const { truePositives, specificity } = alarm.scores('any-overlap', threshold);
    expect(findings.found).toBe(truePositives);
    expect(findings.alarmedSteps / findings.backgroundSteps).toBeCloseTo(1 - specificity);
    expect(1 - specificity).toBeLessThanOrEqual(level + 1e-9);
    expect(1 - alarm.scores('any-overlap', threshold - 1e-8).specificity).toBeGreaterThan(level);
    const onsets = cohort[0].recordings.map(
      ({ seizures }, i) => seizures[0] && alarm.detections(i, threshold)[0]?.onsetSeconds,
    );
    expect(findings.meanDelaySeconds.value).toBeCloseTo(sum(onsets) / truePositives);
  },
);

test('a detector gains nothing by scoring everything higher', () => {
  const [alarms, { scores }] = planted([0, 0.5, 1, 0, 0.5, 1]);
  const louder = scores.map(([track]) => [track.map((score) => 4 * score + 8)]);
  expect(findingsAt([responses([alarms, { scores: louder }])], 0.05)).toEqual(
    findingsAt([responses([alarms, { scores }])], 0.05),
  );
});

test('the time in which a score still rests on a seizure is no background', () => {
  const recordings = [
    { subject: 'a', fold: 0, split: 'test', seizures: [{ onsetSeconds: 0, durationSeconds: 20 }], watched },
  ];
  // Three windows of 12 s, 2 s apart, are first clear of the seizure in the step that ends at 36 s.
  const { people } = responses([{ stepSeconds: 2, recordings }, { scores: [[Array(30).fill(0)]] }]);
  expect(people[0].backgroundSteps).toBe((70 - 34) / 2);
});

test('the person is the unit: more seizures of the same people leave the interval wide', () => {
  const gains = [9, 9, 9, 9, -9, -9, -9, -9];
  const { share, mostlyMissed, people } = findingsAt([responses(planted(gains, 50))], 0.05);
  expect([share.value, mostlyMissed, people]).toEqual([0.5, 4, 8]);
  expect(share.high - share.low).toBeGreaterThan(0.6);
  expect(findingsAt([responses(planted([9, 9, 9], 50))], 0.05).share.low).toBeLessThan(0.5);
  expect(shareOfPeople(0, 10).high).toBeCloseTo(0.2775, 4);
});

test('a planted lead is clear, and a change of noise is not', () => {
  const [weak, again, strong] = [
    [0, 1],
    [0, 2],
    [2, 3],
  ].map(([gain, seed]) => findingsAt([responses(planted(Array(12).fill(gain), 5, seed))], 0.02));
  const lead = (a, b) => differenceOfDraws(a.share.value - b.share.value, a.draws, b.draws, 12);
  expect(lead(strong, weak).low).toBeGreaterThan(0);
  expect(lead(again, weak).low * lead(again, weak).high).toBeLessThan(0);
});

test('a threshold from other people does not hold the level in one whose background is unlike theirs', () => {
  const [alarms, { scores }] = planted([3, 3, 3], 1);
  scores[0] = [scores[0][0].map((score) => score + 5)];
  const { alarmedSteps, heldOut } = findingsAt([responses([alarms, { scores }])], 0.05);
  expect(alarmedSteps).toBeLessThanOrEqual(4);
  expect(heldOut.alarmedSteps).toBeGreaterThanOrEqual(30);
});
