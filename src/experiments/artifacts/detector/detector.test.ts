import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { range } from 'd3-array';
import { expect, onTestFinished, test } from 'vitest';
import { gaussian, seededRandom } from '../../../stats/random.ts';
import { bytesOfForest, classify } from '../../../trees/packed.ts';
import { exportC } from './export-c.ts';
import { artifactFeaturizer } from './features.ts';
import { labelSeconds } from './labels.ts';
import { readArtifactFeatures } from './read-features.ts';
import { scoreAnswers, shareInterval } from './scores.ts';
import { fitToBudgets } from './search.ts';

// From PyWavelets 1.8 (wavedec, "haar") and NumPy's FFT.
test.each([
  [256, [99775.26, 60855.71, 71144.43, 54491.31, 67392.68]],
  [250, [99117.99, 60414.78, 69945.88, 55394.63, 65390.09]],
  [128, [51528.61, 27556.62, 35680.95, 8493.18, 0]],
])('the features at %i Hz are those of an independent library', (rateHz, expected) => {
  const samples = Float32Array.from(range(rateHz), (i) => 4000 + ((i * i * 7) % 101) + 30 * Math.sin(i / 3));
  artifactFeaturizer(rateHz)(samples).forEach((value, i) =>
    expect(Math.abs(value - expected[i])).toBeLessThanOrEqual(1e-5 * expected[i]),
  );
});

test('the high band has all of a tone at 81 Hz and none of one at 80 Hz', () => {
  const energyAt = (hz) =>
    artifactFeaturizer(256)(Float32Array.from(range(256), (i) => Math.sin((2 * Math.PI * hz * i) / 256)))[4];
  expect(energyAt(81)).toBeCloseTo(128, 3);
  expect(energyAt(80)).toBeCloseTo(0, 3);
});

test.each([256, 100])('nothing of a second reaches its neighbours’ features, at %i Hz from 256 Hz', async (rateHz) => {
  const recording = {
    signals: [{ name: 'T7', rateHz: 256 }],
    segments: [{ onsetSeconds: 0, durationSeconds: 3 }],
    read: async () => [Float32Array.from(range(768), (i) => (i >> 8 === 1 ? 500 * Math.cos(i) : 0))],
  };
  const features = [...(await readArtifactFeatures(recording, [0, 1, 2], ['T7'], rateHz))];
  expect([...features.slice(0, 5), ...features.slice(10)]).toEqual(Array(10).fill(0));
  expect(features[5]).toBeGreaterThan(1e5);
});

test('seconds are labelled by channel and by the kind that covers most', () => {
  const event = (onsetSeconds, durationSeconds, label, channels?) => ({
    onsetSeconds,
    durationSeconds,
    label,
    channels,
  });
  const entry = {
    recording: { segments: [{ onsetSeconds: 0, durationSeconds: 7.5 }] },
    events: [
      event(0.9, 0.3, 'eyem', ['T7-F7']),
      event(1.5, 0.5, 'musc', ['T7']),
      event(3, 1, 'musc', ['Fp1-F7']),
      event(4, 0, 'eyem'),
      event(5, 1.5, 'clean'),
    ],
  };
  const rule = { positive: ['eyem', 'musc'], negative: [], restIsNegative: true };
  expect(labelSeconds(entry, rule, [['F7-T7'], ['T7-P7']]).kinds.join('')).toBe(
    '10' + '22' + '00' + '00' + '11' + '00' + '00',
  );
  expect(labelSeconds(entry, { ...rule, negative: ['clean'], restIsNegative: false }, [['F7-T7', 'T7-P7']])).toEqual({
    onsetsSeconds: [0, 1, 3, 4, 5],
    kinds: [1, 2, 0, 1, 0],
  });
});

test('scores match a worked example', () => {
  const data = {
    outputs: 1,
    units: Uint16Array.of(0, 0, 0, 0, 1, 1, 1, 1),
    labels: Uint8Array.of(0, 0, 0, 0, 0, 1, 1, 2),
  };
  const answers = Uint8Array.of(0, 0, 0, 0, 1, 1, 2, 0);
  const scores = scoreAnswers({ ...data, classes: 3 }, answers);
  expect(scores).toMatchObject({ accuracy: 5 / 8, sensitivity: 2 / 3, specificity: 4 / 5, baselineAccuracy: 5 / 8 });
  expect(scores.f1).toBeCloseTo((5 * 0.8 + 2 * 0.5) / 8, 12);
  expect(scoreAnswers({ ...data, labels: data.labels.map(Math.sign), classes: 2 }, answers.map(Math.sign)).f1).toBe(
    2 / 3,
  );
});

// The roots of Wilson's quadratic, with SciPy's t.
test.each([
  [[90, 90, 90, 90, 90], 0.85647, 0.93139],
  [[100, 100, 95, 95, 60], 0.55093, 0.98508],
])('the interval of %j widens as the units disagree', (rights, low, high) => {
  const interval = shareInterval(rights.map((right) => ({ right, windows: 100 })));
  expect(interval).toEqual({ value: 0.9, low: expect.closeTo(low, 4), high: expect.closeTo(high, 4) });
});

const PROGRAM = `#define ARTIFACT_DECLARATIONS_ONLY
#include "detector.c"
#include <stdio.h>
int main(void) {
  float samples[ARTIFACT_CHANNELS * ARTIFACT_RATE_HZ], features[ARTIFACT_FEATURES_PER_CHANNEL];
  uint8_t classes[ARTIFACT_OUTPUTS];
  puts(artifact_class_names[1]);
  while (fread(samples, sizeof samples, 1, stdin) == 1) {
    artifact_channel_features(samples, features);
    artifact_detect(samples, classes);
    for (int i = 0; i < ARTIFACT_FEATURES_PER_CHANNEL; i++) printf("%.17g ", features[i]);
    for (int i = 0; i < ARTIFACT_OUTPUTS; i++) printf("%d ", classes[i]);
    puts("");
  }
}`;

test.for([
  [256, 1, 2],
  [250, 2, 3],
  [128, 2, 2],
])('the C export at %i Hz, with %i outputs of %i classes, computes the same bits', ([rateHz, outputs, classes]) => {
  expect(() => execFileSync('cc', ['--version']), 'Install a C compiler as cc, such as gcc').not.toThrow();
  const [random, rows] = [seededRandom(rateHz), 240];
  const sizes = range(2 * rows).map(() => random());
  const seconds = sizes.map((size) => Float32Array.from(range(rateHz), () => 4000 + 100 ** size * gaussian(random)));
  const featuresOf = artifactFeaturizer(rateHz);
  const table = { rows, columns: 10, values: Float32Array.from(seconds.flatMap((own) => [...featuresOf(own)])) };
  const labels = Uint8Array.from(
    sizes.filter((_, i) => i % 2 < outputs),
    (size) => (classes * (3 * size + random())) / 4,
  );
  const units = Uint16Array.from(range(rows), (row) => row % 2);
  const [{ forest }] = fitToBudgets({ table, outputs, classes, labels, units }, [4096], 1);
  expect(forest.treesPerOutput % 8).toBe(0);
  expect(bytesOfForest(forest)).toBeLessThanOrEqual(4096);

  const folder = mkdtempSync(`${tmpdir()}/artifact-`);
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const odd = '"; */ #error ??/ \\ 1ü中\u202e %s /*';
  const classNames = ['clean', odd, 'third'].slice(0, classes);
  writeFileSync(
    `${folder}/detector.c`,
    exportC({ forest, rateHz, channels: ['F7-T7', 'F8-T8'], classNames, about: [`${odd}\n#error \\`] }),
  );
  writeFileSync(`${folder}/main.c`, PROGRAM);
  const flags = '-std=c99 -O2 -ffp-contract=off -Wall -Wextra -Werror -pedantic'.split(' ');
  execFileSync('cc', [...flags, 'detector.c', 'main.c', '-o', 'detect'], { cwd: folder });
  const input = Buffer.concat(seconds.map((own) => Buffer.from(own.buffer)));
  const [name, ...lines] = execFileSync(`${folder}/detect`, { input, encoding: 'utf8' }).trim().split('\n');

  const answers = classify(forest, table);
  expect(new Set(answers).size).toBe(classes);
  expect(name).toBe(odd);
  expect(lines.map((line) => line.trim().split(' ').map(Number))).toEqual(
    range(rows).map((row) => [
      ...table.values.subarray(10 * row, 10 * row + 5),
      ...answers.subarray(outputs * row, outputs * (row + 1)),
    ]),
  );
});
