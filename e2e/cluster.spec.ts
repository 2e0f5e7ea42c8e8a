import { readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { tuszFiles } from '../src/recordings/simulator/cohort-files.ts';
import { cli, expectRefusal } from './command-line.ts';
import { SMALL_COHORT, writeFiles, writeSmallCohort } from './small-cohort.ts';

const TRAINING = ['--task', 'seizure', '--episodes', '5'];

async function succeed(here, ...args) {
  const result = await cli(here, ...args, ...(/^(run|score)$/.test(args[0]) ? ['--workers', '1'] : []));
  expect(result.code, result.stderr).toBe(0);
  return result;
}
const same = (here, a, b) => readFileSync(`${here}/${a}`).equals(readFileSync(`${here}/${b}`));

test('shards merge into the very file of an unsharded run, and no others are taken', async () => {
  const here = test.info().outputPath();
  // The ears and the second device cannot be scored, which the study notes.
  const training = [...TRAINING, '--montage', 'tcp-22'];
  const designs = ['--sizes', '2-4', '--device', 'F7,T7,P7,O1,C3', '--device', 'AF3,AF4'];
  const cohort = { electrodes: ['F7', 'T7', 'P7', 'O1', 'C3', 'Cz', 'P8', 'O2'] };
  await writeSmallCohort(`${here}/data`, cohort);
  await succeed(here, 'run', 'data', ...training, ...designs, '--out', 'whole');
  await succeed(here, 'run', 'data', ...training, '--sizes', '2', '--device', 'F7,O2', '--out', 'trained');
  const score = (study, shard, out) =>
    succeed(here, 'score', study, 'data', ...designs, '--shard', shard, '--out', out);
  for (const index of [1, 2, 3]) await score('trained', `${index}/3`, `s${index}`);
  await succeed(here, 'merge', 's3', 's1', 's2', '--out', 'merged');
  expect(same(here, 'merged', 'whole')).toBe(true);

  const merge = (...shards) => cli(here, 'merge', ...shards, '--out', 'refused');
  await expectRefusal(merge('s1', 's3'), /these are missing: 2. Score them, as with --shard 2\/3/);
  await expectRefusal(merge('s1', 's2', 's2', 's3'), /are both shard 2\/3/);
  await succeed(here, 'run', 'data', ...training, ...designs, '--seed', '2', '--shard', '2/3', '--out', 'foreign');
  await expectRefusal(merge('s1', 'foreign', 's3'), /foreign does not belong with s1: its recordings, settings/);
  await expectRefusal(merge('s1', 'whole'), /whole is not a shard/);
  writeFileSync(`${here}/cut`, readFileSync(`${here}/s2`).subarray(0, 900));
  await expectRefusal(merge('s1', 'cut', 's3'), /cut is damaged.*Score that shard again/);
  await expectRefusal(cli(here, 'rank', 's1'), /s1 is .*shard.*merge/);
  await expectRefusal(cli(here, 'score', 'trained', 'data', '--shard', '4/3', '--out', 'refused'), /such as 3\/16/);
  await writeSmallCohort(`${here}/others`, { ...cohort, seed: 2 });
  await expectRefusal(cli(here, 'score', 'trained', 'others', '--out', 'refused'), /not the recordings that/);
  expect(readdirSync(here)).not.toContain('refused');
});

test(
  'a second run takes its features from the cache, unless the cache is damaged or a file has changed',
  { tag: '@slow' },
  async () => {
    const here = test.info().outputPath();
    await writeSmallCohort(`${here}/data`);
    const wasCached = async (out, flags = ['--cache', 'cache']) =>
      /come from the cache/.test(
        (await succeed(here, 'run', 'data', ...TRAINING, '--sizes', '2', ...flags, '--out', out)).stderr,
      );
    expect([await wasCached('a'), await wasCached('b'), await wasCached('c', ['--no-cache'])]).toEqual([
      false,
      true,
      false,
    ]);

    for (const name of readdirSync(`${here}/cache`)) {
      const bytes = readFileSync(`${here}/cache/${name}`);
      bytes[bytes.length >> 1] ^= 1;
      writeFileSync(`${here}/cache/${name}`, bytes);
    }
    expect([await wasCached('d'), await wasCached('e')]).toEqual([false, true]);
    expect(['b', 'c', 'd'].map((name) => same(here, 'a', name))).toEqual([true, true, true]);

    const recording = readdirSync(`${here}/data`, { recursive: true }).find((path) => path.endsWith('.edf'));
    utimesSync(`${here}/data/${recording}`, 1e9, 1e9);
    expect(await wasCached('f')).toBe(false);
    await succeed(here, 'run', 'data', ...TRAINING, '--sizes', '2', '--cache', 'a/not-a-folder', '--out', 'g').then(
      ({ stderr }) => expect(stderr).toContain('The features were not cached'),
    );
  },
);

test('a corpus in the layout of TUSZ keeps its split through shards', { tag: '@slow' }, async () => {
  const here = test.info().outputPath();
  await writeFiles(`${here}/data`, tuszFiles({ rateHz: 64, electrodes: SMALL_COHORT.electrodes }, 7));
  const run = (...flags) =>
    succeed(here, 'run', 'data', ...TRAINING, '--sizes', '2', '--max-windows-per-class', '200', ...flags);
  expect((await run('--out', 'whole')).stdout).toMatch(
    /Simulated.*Trained on 2 subjects, ranked on 1 and reported on 1/s,
  );
  for (const index of [1, 2]) await run('--shard', `${index}/2`, '--out', `s${index}`);
  await succeed(here, 'merge', 's1', 's2', '--out', 'merged');
  expect(same(here, 'merged', 'whole')).toBe(true);
});

test('several cohorts make one study, whole or in shards, and each has its own column', { tag: '@slow' }, async () => {
  const here = test.info().outputPath();
  await writeSmallCohort(`${here}/a`);
  await writeSmallCohort(`${here}/b`, { seed: 2 });
  for (const name of ['A', 'B']) writeFileSync(`${here}/${name}.json`, JSON.stringify({ name }));
  const flags = ['--sizes', '2', '--max-hz', '30', ...TRAINING, '--about', 'A.json'];
  await expectRefusal(cli(here, 'run', 'a', 'b', ...flags, '--out', 'whole'), /2 folders and 1 of --about/);
  const { stdout } = await succeed(here, 'run', 'a', 'b', ...flags, '--about', 'B.json', '--out', 'whole');
  expect(stdout).toMatch(/Simulated recordings \(A and B\)[^]*Each cohort left out/);
  const [row] = JSON.parse((await succeed(here, 'rank', 'whole', '--format', 'json')).stdout);
  expect(row.cohorts.map(({ name }) => name)).toEqual(['A', 'B']);
  expect(row.auc).toBeCloseTo((row.cohorts[0].auc + row.cohorts[1].auc) / 2, 5);

  for (const index of [1, 2])
    await succeed(here, 'score', 'whole', 'a', 'b', '--sizes', '2', '--shard', `${index}/2`, '--out', `s${index}`);
  await succeed(here, 'merge', 's1', 's2', '--out', 'merged');
  expect(same(here, 'merged', 'whole')).toBe(true);
  await expectRefusal(cli(here, 'score', 'whole', 'b', 'a', '--out', 'refused'), /A is not in its place/);
  await succeed(here, 'score', 'whole', 'a', '--sizes', '2', '--out', 'first');
  const alone = JSON.parse((await succeed(here, 'rank', 'first', '--format', 'json')).stdout);
  expect(alone.find(({ electrodes }) => electrodes.join() === row.electrodes.join()).auc).toBe(row.cohorts[0].auc);
});
