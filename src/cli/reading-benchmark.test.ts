import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { benchmarkReading } from './reading-benchmark.ts';

test('the reading benchmark has the keys of the first release', async () => {
  const { benchKeys } = JSON.parse(readFileSync('fixtures/release-1/commands.json', 'utf8'));
  const keys = Object.keys(await benchmarkReading(1)).map((key) => `reading.${key}`);
  expect(keys).toEqual(expect.arrayContaining(benchKeys.filter((key) => key.startsWith('reading.'))));
});
