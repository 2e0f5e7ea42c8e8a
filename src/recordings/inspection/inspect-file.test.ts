import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fileWithSidecars } from '../../cli/disk-files.ts';
import { filesOf, flatEdf, timesOf } from '../../testing/recording-files.ts';
import { needShared, readSharedJson } from '../../testing/shared.ts';
import { inspectFile } from './inspect-file.ts';

async function inspect(context, path) {
  const { file, sidecars } = await fileWithSidecars(needShared(context, `data/formats/${path}`), {});
  return inspectFile(file, sidecars);
}

test('every real sample is read, and agrees with MNE-Python where that has read it', async (context) => {
  const folder = needShared(context, 'data/formats');
  const expected = readSharedJson(context, 'data/formats/expected.json');
  const paths = readdirSync(folder, { recursive: true }).filter(
    (path) => path !== 'expected.json' && statSync(join(folder, path)).isFile(),
  );
  expect(paths).toEqual(expect.arrayContaining(Object.keys(expected)));
  for (const path of paths) {
    const { durationSeconds, channels, events } = await inspect(context, path);
    expect(channels.length + events.length, path).toBeGreaterThan(0);
    if (!expected[path]) continue;
    const { firstChannel, annotations } = expected[path];
    expect([durationSeconds, channels[0].rateHz], path).toEqual([expected[path].durationSeconds, firstChannel.rateHz]);
    expect([channels[0].meanUv, channels[0].stdUv], path).toEqual(
      [firstChannel.mean, firstChannel.std].map((uv) => expect.closeTo(uv, 2)),
    );
    expect(timesOf(events.slice(0, annotations.length)), path).toEqual(
      annotations.map(([onset, ...rest]) => [expect.closeTo(onset, 4), ...rest]),
    );
  }
});

test.for([
  ['labels/szcore_events.tsv', [36.89, 200.32, 'sz']],
  ['labels/sub-chb01_task-rest_run-3_events.tsv', [2996, 40, 'seizure']],
  ['labels/chb05-summary.txt', [417, 115, 'sz']],
  ['labels/Seizures-list-PN00.txt', [1143, 70, 'sz']],
  ['bids/sub-001_ses-01_task-meditation_events.tsv', [71.38671875, 0, 'stimulus']],
  ['mne/test_bdf_stim_channel.bdf', [242 / 500, 0, '4']],
])('%s starts with its first event', async ([path, first], context) => {
  expect(timesOf((await inspect(context, path)).events)[0]).toEqual(first);
});

test.for([
  ['emotiv_epoc.csv', 2, 14, 'AF3', 256],
  ['muse_lsl.csv', 4, 5, 'TP9', 256],
  ['openbci_v6.txt', 4, 8, null, 250],
])('%s has only its signals, at their rate', async ([path, ...facts], context) => {
  const { durationSeconds, channels } = await inspect(context, `text/${path}`);
  expect([durationSeconds, channels.length, channels[0].name, channels[0].rateHz]).toEqual(facts);
});

test('signals without a name are pointed out until they are renamed', async () => {
  const signals = ['Cz', 'Acme_F7', 'EOG Fp1'].map((label) => ({ label, rateHz: 4, samplesUv: new Float32Array(8) }));
  const [file] = filesOf({ 'a.edf': flatEdf({ signals }) });
  expect((await inspectFile(file, [])).warnings).toEqual([expect.stringMatching(/^"Acme_F7" may .*--rename/)]);
  const { channels, warnings } = await inspectFile(file, [], { rename: [['Acme_F7', 'f7']] });
  expect([channels.map(({ name }) => name), warnings]).toEqual([['Cz', 'F7', null], []]);
  await expect(inspectFile(file, [], { rename: [['F7', 'F8']] })).rejects.toThrow(/has a signal "F7"/);
});
