import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { writeDetector } from '../detector/detector-file.ts';
import { writeEdf } from '../recordings/edf/write-edf.ts';
import { untrainedDetector } from '../testing/detectors.ts';
import { scratchFolder } from '../testing/exported-detectors.ts';
import { sampled } from '../testing/synthetic.ts';
import { detectCommand } from './commands/detect.ts';
import { scoreEventsCommand } from './commands/score-events.ts';
import { eventsPathsOf } from './detections-folder.ts';

const printed = vi.hoisted(() => vi.fn());
vi.mock('./output.ts', () => ({ printJson: printed, printLines: printed, tell() {} }));

const run = (command, ...args) =>
  command()
    .parseAsync(args, { from: 'user' })
    .then(() => printed.mock.lastCall[0]);

/** Its score is the first channel's mean log power, so it sounds while the signal is loud. */
function loudnessDetector() {
  const detector = untrainedDetector({ linear: true });
  const { weights, head, shape } = detector.network;
  const bands = detector.features.bandsHz.length;
  weights['input.mean'].fill(0);
  weights['input.scale'].fill(1);
  weights['embed.kernel'] = weights['embed.kernel'].map((_, i) => (i < bands * shape.width ? 1 / bands : 0));
  head.fill(0)[0] = 1;
  return detector;
}

function clinic() {
  const root = scratchFolder();
  const isLoud = (t) => [100, 400, 450].some((onset) => t >= onset && t < onset + 20);
  const samplesUv = sampled((t) => (isLoud(t) ? 300 : 1) * Math.sin(5e4 * t * t), 128, 700);
  const edf = (...labels) => writeEdf({ signals: labels.map((label) => ({ label, rateHz: 128, samplesUv })) });
  mkdirSync(join(root, 'eeg'));
  for (const [path, content] of Object.entries({
    'detector.json': writeDetector(loudnessDetector()),
    'eeg/a.edf': edf('F7-T7', 'F8-T8'),
    'eeg/a_events.tsv': 'onset\tduration\teventType\n100\t20\tsz_foc\n650\t20\tsz\n',
    'eeg/b.edf': edf('F7-T7', 'F8-T8'),
    'eeg/c.edf': edf('F7-T7', 'C3-P3'),
  }))
    writeFileSync(join(root, path), content);
  const detect = (path, out, ...flags) =>
    run(detectCommand, root, join(root, path), '--out', join(root, out), ...flags);
  return { root, detect };
}

test('detect counts planted events as score-events does, and leaves out what it cannot wire', async () => {
  const { root, detect } = clinic();
  const result = await detect('eeg', 'out', '--json');
  expect(result).toMatchObject({ hours: 1400 / 3600, referenceEvents: 2, truePositives: 1, falseAlarms: 1 + 2 });
  expect(result.skipped).toEqual([{ path: 'c.edf', reason: expect.stringContaining('cannot give F8-T8') }]);
  const [a, b] = result.recordings;
  expect([a.scores.length, a.seconds[0], a.seconds.at(-1), a.alarms.length]).toEqual([345, 12, 700, 3]);
  expect(b.scores).toEqual(a.scores);
  expect(b).not.toHaveProperty('referenceEvents');
  const flags = ['--duration', '700', '--rules', 'szcore', '--json'];
  const scored = await run(scoreEventsCommand, join(root, 'eeg/a_events.tsv'), a.eventsFile, ...flags);
  expect(scored).toMatchObject({ referenceEvents: 2, truePositives: 1, falsePositives: a.falseAlarms });

  expect((await detect('eeg', 'out')).join('\n')).toMatch(
    /^Found 1 of 2 seizures\. 3 false.*1 recording without labels/s,
  );
  await expect(detect('eeg/c.edf', 'out')).rejects.toThrow('can run on no recording');
  expect((await detect('eeg/c.edf', 'out', '--rename', 'C3-P3=F8-T8', '--json')).recordings[0].scores).toEqual(
    a.scores,
  );
});

test('detect writes over its own unchanged detections, and nothing else', async () => {
  const { root, detect } = clinic();
  await expect(detect('eeg', 'eeg/out')).rejects.toThrow('among the recordings');
  await expect(detect('eeg/a.edf', 'eeg')).rejects.toThrow('holds other files');
  await detect('eeg/a.edf', 'out');
  appendFileSync(join(root, 'out/a_events.tsv'), 'checked by hand');
  await expect(detect('eeg/a.edf', 'out')).rejects.toThrow('a_events.tsv, which was added or changed');
  expect(readFileSync(join(root, 'out/a_events.tsv'), 'utf8')).toContain('checked by hand');
  expect(eventsPathsOf(['a.edf', 'A.bdf', '../b_eeg.edf'])).toEqual([
    'a_events.tsv',
    'A-2_events.tsv',
    '_./b_events.tsv',
  ]);
});
