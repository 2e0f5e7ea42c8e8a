import { expect, test } from 'vitest';
import { vetoAlarms } from './veto.ts';

test.each([
  ['leaves an alarm without artifacts', '0000000000000000', [[4, 12]]],
  ['lets a single flag pass', '0000010000010000', [[4, 12]]],
  ['drops one that is flagged throughout', '0011111111111111', []],
  ['delays one until its window is free', '0011110000000000', [[8, 8]]],
  ['does not stop or split one that has sounded', '0000000011000000', [[4, 12]]],
  ['drops one that is never free for long enough', '0000001100001100', []],
])('a veto %s', (_, seconds, expected) => {
  const veto = { flags: [...seconds].map(Number), flaggedSeconds: 2, windowSeconds: 4, stepSeconds: 2 };
  const kept = vetoAlarms([{ onsetSeconds: 4, durationSeconds: 12 }], veto, 4);
  expect(kept.map(({ onsetSeconds, durationSeconds }) => [onsetSeconds, durationSeconds])).toEqual(expected);
});
