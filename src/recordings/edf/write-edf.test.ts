import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memoryFile } from '../../testing/recording-files.ts';
import { readEdf } from './read-edf.ts';
import { writeEdf } from './write-edf.ts';

test('what is written reads back to within half a step, without a warning', async () => {
  const signal = fc.integer({ min: 1, max: 20 }).chain((rateHz) =>
    fc.record({
      label: fc.constant('ECG'),
      rateHz: fc.constant(rateHz),
      samplesUv: fc.float32Array({ minLength: 3 * rateHz, maxLength: 3 * rateHz, min: -5000, max: 5000, noNaN: true }),
    }),
  );
  const seconds = fc.nat(400).map((hundredths) => hundredths / 100);
  const event = fc.record({
    onsetSeconds: seconds,
    durationSeconds: seconds,
    label: fc.constantFrom('sz', '+1', '発作 1'),
  });
  const roundTrip = fc.asyncProperty(fc.array(signal, { minLength: 1 }), fc.array(event), async (signals, events) => {
    const recording = await readEdf(memoryFile('a.edf', writeEdf({ signals, events })));
    expect(recording).toMatchObject({ durationSeconds: 3, warnings: [], simulated: false });
    expect(recording.events).toEqual(events.toSorted((a, b) => a.onsetSeconds - b.onsetSeconds));
    const read = await recording.read([...signals.keys()], recording.segments[0]);
    for (const [index, { samplesUv }] of signals.entries()) {
      const errorsUv = samplesUv.map((sample, i) => Math.abs(sample - read[index][i]));
      expect(Math.max(...errorsUv)).toBeLessThan(5001 / 65000);
    }
  });
  await fc.assert(roundTrip, { seed: 1 });
});

test.each([
  [{ label: 'A label that is too long' }, [], /16 ASCII characters/],
  [{ rateHz: 3 }, [], /4 samples at 3 Hz/],
  [{ samplesUv: Float32Array.of(0, NaN) }, [], /not a finite number/],
  [{}, [{ onsetSeconds: 0, durationSeconds: 1, label: 'a\x14b' }], /cannot hold the event/],
])('what EDF+ cannot hold is refused: %j %j', (fault, events, message) => {
  const signals = [{ label: 'Cz', rateHz: 2, samplesUv: new Float32Array(4), ...fault }];
  expect(() => writeEdf({ signals, events })).toThrow(message);
});
