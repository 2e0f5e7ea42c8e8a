import { mkdirSync, mkdtempSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { writeEdf } from '../recordings/edf/write-edf.ts';
import { gaussian, seededRandom } from '../stats/random.ts';
import { openDatasets } from './disk-datasets.ts';
import { cacheIn } from './feature-cache.ts';

vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, readSync: vi.fn(fs.readSync) };
});

const root = mkdtempSync(join(tmpdir(), 'disk-datasets-'));
afterAll(() => rmSync(root, { recursive: true }));

function record(folder, person, onsetSeconds) {
  const random = seededRandom(1, person);
  const signals = ['F7', 'T7'].map((label) => ({
    label,
    rateHz: 128,
    samplesUv: new Float32Array(128 * 60).map(() => 15 * gaussian(random)),
  }));
  mkdirSync(join(root, 'data', folder), { recursive: true });
  writeFileSync(
    join(root, 'data', folder, 'a.edf'),
    writeEdf({ signals, events: [{ onsetSeconds, durationSeconds: 12, label: 'sz' }] }),
  );
}

/** What is found in the folder, and the bytes of recordings that were read to find it. */
async function opened() {
  readSync.mockClear();
  const [{ entries, findings }] = await openDatasets([join(root, 'data')], {}, cacheIn(join(root, 'cache')));
  const bytes = readSync.mock.results.reduce((sum, { value }) => sum + value, 0);
  return {
    bytes,
    found: { findings: findings.map(({ text }) => text), onsets: entries.map(({ events }) => events[0].onsetSeconds) },
  };
}

test('a cached folder opens from its headers with the same events and findings, until a file changes', async () => {
  record('ann', 'ann', 5);
  record('ben', 'ben', 7);
  record('cat', 'ben', 7);
  const [first, second] = [await opened(), await opened()];
  expect(first.found).toEqual({ findings: [expect.stringMatching(/^cat repeats ben/)], onsets: [5, 7] });
  expect(second.found).toEqual(first.found);
  expect(second.bytes).toBeLessThan(first.bytes / 10);

  record('cat', 'cat', 19.5);
  expect((await opened()).found).toEqual({ findings: [], onsets: [5, 7, 19.5] });
});
