import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { createCompute } from '../compute/worker.ts';
import { bipolarMontage } from '../scalp/montages.ts';
import { seededRandom } from '../stats/random.ts';
import { sampled, sine, syntheticRecording } from '../testing/synthetic.ts';
import { extractWindows, featurizer } from './feature-sets/sets.ts';
import { stretchesOf } from './stretches.ts';
import { planWindows } from './window-plan.ts';

const rule = { positive: ['sz'], negative: ['bckg'], restIsNegative: true };
const settings = { windowSeconds: 12, overlap: 4, maxPerClass: 1000 };
const span = (start, end) => ({ onsetSeconds: start, durationSeconds: end - start });
const event = (label, start, end) => ({ label, ...span(start, end) });
const entryOf = (segments, events, waves = [], subject = 'a') => ({
  subject,
  split: null,
  recording: syntheticRecording(waves, segments),
  events,
});

test('stretches join overlapping events and break at gaps', () => {
  const entry = entryOf([span(0, 50), span(60, 100)], [event('sz', 40, 65), event('sz', 30, 45), event('blink', 5, 6)]);
  expect(stretchesOf(entry, rule)).toEqual([event(0, 0, 30), event(1, 30, 50), event(1, 60, 65), event(0, 65, 100)]);
});

test('where background must be labelled, other time is unused and the positive class wins a clash', () => {
  const entry = entryOf([span(0, 100)], [event('bckg', 10, 50), event('sz', 40, 60)]);
  expect(stretchesOf(entry, { ...rule, restIsNegative: false })).toEqual([event(0, 10, 40), event(1, 40, 60)]);
});

test('a recording without labels is not taken for background', () => {
  expect(stretchesOf(entryOf([span(0, 100)], null), rule)).toEqual([]);
});

test('no window crosses a gap or a change of class, and no two scorable ones overlap', () => {
  const spans = fc
    .uniqueArray(fc.integer({ min: 0, max: 400 }), { minLength: 2, maxLength: 8 })
    .map((times) => times.sort((a, b) => a - b))
    .map((times) => times.flatMap((end, i) => (i % 2 ? [span(times[i - 1], end)] : [])));
  const holds = (list, second) =>
    list.some((each) => second >= each.onsetSeconds && second < each.onsetSeconds + each.durationSeconds);
  let checked = 0;
  fc.assert(
    fc.property(spans, spans, (segments, seizures) => {
      const entry = entryOf(
        segments,
        seizures.map((each) => ({ ...each, label: 'sz' })),
      );
      const scored = [];
      for (const { onsetSeconds, label, scorable } of planWindows([entry], rule, settings, seededRandom(1)).windows) {
        const seconds = Array.from({ length: 12 }, (_, i) => onsetSeconds + i);
        expect(seconds.every((second) => holds(segments, second) && +holds(seizures, second) === label)).toBe(true);
        if (scorable) scored.push(...seconds);
        checked++;
      }
      expect(new Set(scored).size).toBe(scored.length);
    }),
  );
  expect(checked).toBeGreaterThan(100);
});

test('thinning is seeded, spans the whole recording and spares the rare class', () => {
  const entries = [entryOf([span(0, 12_036)], [event('sz', 0, 36)])];
  const thinned = (seed) => planWindows(entries, rule, { ...settings, maxPerClass: 100 }, seededRandom(seed));
  const { windows, available } = thinned(1);
  const [negatives, positives] = [0, 1].map((label) => windows.filter((each) => each.scorable && each.label === label));
  expect(available).toEqual([1000, 3]);
  expect([negatives.length, positives.length]).toEqual([100, 3]);
  expect(Math.abs(negatives.filter(({ onsetSeconds }) => onsetSeconds < 6000).length - 50)).toBeLessThan(15);
  expect(thinned(1).windows).toEqual(windows);
  expect(thinned(2).windows).not.toEqual(windows);
});

test.each([0, 2])('reading in chunks with %i helpers gives each window its own features', async (count) => {
  const waves = [
    { name: 'F7-T7', wave: (seconds) => (1 + seconds) * sine(6)(seconds) },
    { name: 'F8-T8', wave: (seconds) => (600 - seconds) * sine(9)(seconds) },
  ];
  const entries = [
    entryOf([span(0, 400)], [event('sz', 300, 330)], waves, 'b'),
    entryOf([span(0, 12)], [], waves.toReversed(), 'a'),
  ];
  const spec = { kind: 'band-powers', windowSeconds: 12, bandsHz: [[4, 12]], broadBandsHz: [[4, 12]] };
  const plan = planWindows(entries, rule, settings, seededRandom(1)).windows;
  // The first helper is the slower, so chunks finish out of their order.
  const helpers = [40, 0].slice(0, count).map((delay) => ({
    extract: vi.fn((...parts) => setTimeout(delay).then(() => createCompute([]).extract(...parts))),
  }));
  const montage = bipolarMontage('test', ['F7-T7', 'F8-T8']);
  const windows = await extractWindows(entries, plan, montage, spec, undefined, undefined, helpers);
  for (const { extract } of helpers) expect(extract).toHaveBeenCalled();
  const alone = plan.flatMap(({ onsetSeconds }) =>
    waves.flatMap(({ wave }) => [
      ...featurizer(spec).extract({ rateHz: 256, samplesUv: sampled(wave, 256, 12, onsetSeconds) }, [0]),
    ]),
  );
  expect([...windows.features]).toEqual(alone);
  expect([...windows.subjects].map((subject) => windows.subjectIds[subject])).toEqual(
    plan.map(({ entry }) => entries[entry].subject),
  );
});
