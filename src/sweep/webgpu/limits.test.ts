import { expect, test } from 'vitest';
import { PRESETS } from '../../model/presets.ts';
import { designsInBatch, mostMultiplyAdds, tableBytes, threadsFor, windowsInPart } from './limits.ts';

// The defaults of the WebGPU specification.
const LIMITS = { maxComputeInvocationsPerWorkgroup: 256, maxComputeWorkgroupStorageSize: 16384 };
const BINDING = 134_217_728;

const shapeOf = (preset, tokens) => ({ ...PRESETS[preset].encoder, tokens, inputs: 26 });

test.each([
  ['compact', 18, 900],
  ['compact', 500, 4000],
  ['compact', 20, 450_000],
  ['paper', 120, 1200],
])('the %s model with %i tokens and %i windows keeps to the default limits', (preset, tokens, columns) => {
  const shape = shapeOf(preset, tokens);
  const windows = Math.min(columns, windowsInPart(shape));
  const designs = designsInBatch(Math.max(windows * mostMultiplyAdds(shape), 400 * columns), columns);
  expect(Math.max(tableBytes(shape, windows), 4 * designs * columns)).toBeLessThanOrEqual(BINDING);
  expect(designs * windows * mostMultiplyAdds(shape)).toBeLessThanOrEqual(1e9);
});

test('what cannot fit is refused, so that the work goes to WebAssembly', () => {
  expect(() => threadsFor(shapeOf('paper', 132), LIMITS)).toThrow(/132 tokens.*does not fit/);
  expect(threadsFor(shapeOf('paper', 132), { ...LIMITS, maxComputeWorkgroupStorageSize: 32768 })).toBe(192);
  expect(() => designsInBatch(6e9, 450_000)).toThrow(/so many windows/);
});
