import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { plainFeatures } from '../signal/plain-features.ts';
import { untrainedDetector } from '../testing/detectors.ts';
import { largestGap } from '../testing/exported-detectors.ts';
import { datasetOf } from '../testing/recording-files.ts';
import { needShared } from '../testing/shared.ts';
import { sampled, syntheticRecording } from '../testing/synthetic.ts';
import { readDetector, writeDetector } from './detector-file.ts';
import { scoreOf } from './network.ts';
import { runDetector, secondsOf } from './run.ts';

const detector = untrainedDetector();
const WAVES = [1, 2].map((seed) => (t) => 40 * Math.sin(seed * t * t) + 9 * Math.sin(300 * seed * t * t));
const span = (onsetSeconds, durationSeconds) => ({ onsetSeconds, durationSeconds });
const recordingAt = (ratesHz, segments) =>
  syntheticRecording(
    WAVES.map((wave, i) => ({ name: detector.channels[i], wave, rateHz: ratesHz[i] })),
    segments,
  );

test.for([256, 95, 173.61])(
  'at %d Hz, each score is that of its own window, across chunks and gaps',
  async (rateHz) => {
    const segments = [span(0, 150), span(200, 5), span(300, 20.5)];
    const { tracks, watched } = await runDetector(detector, recordingAt([rateHz, rateHz], segments));
    expect(watched).toEqual([segments[0], segments[2]]);
    expect(secondsOf(tracks[1])).toEqual([312, 314, 316, 318, 320]);
    tracks.forEach(({ scores }, i) => {
      const signals = WAVES.map((wave) => sampled(wave, rateHz, watched[i].durationSeconds, watched[i].onsetSeconds));
      const steps = [0, 1, 59, 60, 61, scores.length - 1].filter((step) => step < scores.length);
      const featuresAt = (step) =>
        signals.flatMap((samplesUv) => plainFeatures(detector.features, { rateHz, samplesUv }, 2 * step));
      const plain = steps.map((step) => scoreOf(detector.network, featuresAt(step)));
      expect(
        largestGap(
          plain,
          steps.map((step) => scores[step]),
        ),
      ).toBeLessThan(1e-3);
    });
  },
);

test.for([
  [64, 64],
  [256, 200],
])('a window that is resampled from %d and %d Hz takes no later sample', async (ratesHz) => {
  const whole = await runDetector(detector, recordingAt(ratesHz, [span(0, 136)]));
  const cut = await runDetector(detector, recordingAt(ratesHz, [span(0, 20)]));
  expect(cut.tracks[0].scores).toEqual(whole.tracks[0].scores.slice(0, 5));
  expect(whole.tracks[0].scores.filter(Number.isFinite)).toHaveLength(63);
  expect(whole.notes).toEqual(ratesHz[0] === 64 ? [expect.stringContaining('At 64 Hz')] : []);
});

test.for([
  'seizure/sub-08/eeg/sub-08_task-seizure_run-02_eeg.edf',
  'siena/sub-PN16/eeg/sub-PN16_task-szMonitoring_run-11_eeg.edf',
])('cutting the file %s short changes no earlier score', async (path, context) => {
  const bytes = readFileSync(needShared(context, `data/${path}`));
  const scoresOf = async (own) =>
    (await runDetector(detector, (await datasetOf({ 'a.edf': own })).entries[0].recording)).tracks[0].scores;
  const whole = await scoresOf(bytes);
  for (const share of [0.2, 0.57, 0.9]) {
    const cut = await scoresOf(bytes.subarray(0, Math.round(share * bytes.length)));
    expect(cut.length).toBeLessThan(whole.length);
    expect(cut).toEqual(whole.slice(0, cut.length));
  }
});

test('a detector’s file reads back whole, and a wrong one is refused with its cause', () => {
  const text = writeDetector(detector);
  expect(readDetector(`\ufeff${text}`, 'a.json')).toEqual(detector);
  const changed = (change) => {
    const copy = JSON.parse(text);
    change(copy);
    return JSON.stringify(copy);
  };
  for (const [wrong, message] of [
    [text.slice(0, 5000), 'cut short'],
    ['null', 'not a detector'],
    [readFileSync('models/alpha.eegstudy', 'utf8'), 'a study'],
    [readFileSync('models/artifact-detector.json', 'utf8'), 'an artifact detector'],
    [changed((own) => (own.version = 2)), 'version 2'],
    [changed((own) => (own.threshold = '1')), '"threshold"'],
    [changed((own) => own.network.weights['embed.bias'].pop()), '"embed.bias" have 15 numbers'],
    [changed((own) => own.network.head.pop()), 'its head'],
    [changed((own) => (own.network.weights.position = [1])), 'no place'],
    [changed((own) => (own.network.head[0] = 1e300)), 'beyond'],
    [changed((own) => (own.network.shape.layers = 2)), 'one layer'],
    [changed((own) => (own.tokens[0][0].signal = 2)), 'a channel that it lacks'],
    [changed((own) => own.features.bandsHz.pop()), 'does not fit'],
    [changed((own) => (own.features.windowSeconds = 1e9)), 'windowSeconds'],
    [changed((own) => (own.rateHz = 1e9)), 'rateHz'],
    [changed((own) => (own.rateHz = 20)), 'rateHz'],
  ])
    expect(() => readDetector(wrong, 'a.json')).toThrow(new RegExp(`^a.json .*${message}`));
});
