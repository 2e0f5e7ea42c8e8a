import { expect, test } from 'vitest';
import { datasetOf, flatEdf, samplesOf } from '../testing/recording-files.ts';

/** A sawtooth that peaks at 40 times the scale, under a header with this unit. */
async function read(unit, scale, options?) {
  const samplesUv = Float32Array.from({ length: 200 }, (_, i) => scale * ((i * 7) % 41));
  const edf = Buffer.from(flatEdf({ signals: [{ label: 'Cz', rateHz: 20, samplesUv }] }));
  edf.write(unit.padEnd(8), edf.indexOf('uV      '), 'latin1');
  const [{ recording }] = (await datasetOf({ 'a.edf': edf }, options)).entries;
  return { peakUv: Math.round(Math.max(...(await samplesOf(recording))[0])), warnings: recording.warnings };
}

test.each(['?V', '\xa6\xccV', '\xc3\x82\xc2\xb5V', '\xef\xbf\xbdV', '\xe6V', 'muV'])('%j is microvolts', async (unit) =>
  expect(await read(unit, 1)).toEqual({ peakUv: 40, warnings: [] }),
);

test('volts that lost their micro sign are mended, and a unit that fits stands', async () => {
  expect(await read('V', 1)).toEqual({ peakUv: 40, warnings: [expect.stringMatching(/read as uV/)] });
  expect(await read('mV', 1e-3, { unit: 'V' })).toEqual({ peakUv: 40, warnings: [] });
});

test.each([
  ['mV', 1, 'uV', /more than 3000/],
  ['uV', 1e-3, 'mV', /less than 0.25/],
])('values that no scalp gives in %s get a warning until the unit is given', async (stated, scale, unit, warning) => {
  expect((await read(stated, scale)).warnings).toEqual([expect.stringMatching(warning)]);
  expect((await read(stated, scale, { unit })).peakUv).toBe(40);
});
