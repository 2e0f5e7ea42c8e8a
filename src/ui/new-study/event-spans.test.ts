import { expect, test } from 'vitest';
import { shifted, spanBetween } from './event-spans.ts';

test.each([
  ['whole', 1.234, [3.23, 3]],
  ['whole', -9, [0, 3]],
  ['whole', 9, [7, 3]],
  ['start', -0.5, [1.5, 3.5]],
  ['start', 9, [4.9, 0.1]],
  ['end', -9, [2, 0.1]],
  ['end', 9, [2, 8]],
])('with its %s moved by %d s, an event stays within the recording and keeps a length', (part, seconds, expected) =>
  expect(Object.values(shifted({ onsetSeconds: 2, durationSeconds: 3 }, part, seconds, 10.008))).toEqual(expected),
);

test('a drag marks in either direction, and not past the end', () => {
  expect([spanBetween(9, 2, 6), spanBetween(7, 9, 6)]).toEqual([{ onsetSeconds: 2, durationSeconds: 4 }, null]);
});
