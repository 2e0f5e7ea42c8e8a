import FFT from 'fft.js';
import { expect, test } from 'vitest';
import { keptCohort } from '../../testing/cohorts.ts';
import { memoryFile } from '../../testing/recording-files.ts';
import { readDataset } from '../dataset.ts';
import { cohortFiles } from './cohort-files.ts';
import { simulateCohort } from './cohort.ts';

const span = (onsetSeconds, durationSeconds) => ({ onsetSeconds, durationSeconds });
const firstRecording = (options) => simulateCohort(options).entries[0].recording;
const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
function dot(a, b) {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

const fft = new FFT(256);
const HANN = Array.from({ length: 256 }, (_, i) => Math.sin((Math.PI * i) / 256) ** 2);

/** Welch's estimate at 256 Hz, so that bin k is k Hz. */
function spectrum(samples) {
  const [power, bins] = [new Array(128).fill(0), fft.createComplexArray()];
  for (let start = 0; start + 256 <= samples.length; start += 128) {
    fft.realTransform(
      bins,
      HANN.map((weight, i) => weight * samples[start + i]),
    );
    for (let k = 0; k < 128; k++) power[k] += bins[2 * k] ** 2 + bins[2 * k + 1] ** 2;
  }
  return power;
}

/** The log band powers of a bipolar channel in every whole 12 s window, counted from the start of each stretch. */
async function windowsOf({ entries }, channel) {
  const edgesHz = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 17, 20, 25, 30, 40, 60];
  const windows = [];
  for (const [index, { recording, events }] of entries.entries()) {
    const ends = channel.split('-').map((end) => recording.signals.findIndex(({ name }) => name === end));
    const changes = events.flatMap((event) => [event.onsetSeconds, event.onsetSeconds + event.durationSeconds]);
    for (const [stretch, end] of [...changes, recording.durationSeconds].entries()) {
      for (let onset = changes[stretch - 1] ?? 0; onset + 12 <= end; onset += 12) {
        const [a, b] = await recording.read(ends, span(onset, 12));
        const power = spectrum(a.map((x, i) => x - b[i]));
        const features = edgesHz.slice(1).map((high, band) => Math.log(sum(power.slice(edgesHz[band], high))));
        windows.push({ features, seizure: stretch % 2, fold: index % 5 });
      }
    }
  }
  return windows;
}

/** The pooled AUC of logistic regression over five folds by subject, counted pair by pair. */
function heldOutAuc(windows) {
  const scores = [[], []];
  for (let fold = 0; fold < 5; fold++) {
    const train = windows.filter((window) => window.fold !== fold);
    const centre = train[0].features.map((_, band) => mean(train.map(({ features }) => features[band])));
    const inputOf = ({ features }) => [1, ...features.map((x, band) => x - centre[band])];
    const inputs = train.map(inputOf);
    const columns = inputs[0].map((_, j) => inputs.map((input) => input[j]));
    let weights = inputs[0].map(() => 0);
    for (let step = 0; step < 300; step++) {
      const errors = inputs.map((input, i) => 1 / (1 + Math.exp(-dot(input, weights))) - train[i].seizure);
      weights = weights.map((weight, j) => weight - (0.6 * dot(columns[j], errors)) / errors.length);
    }
    for (const window of windows) if (window.fold === fold) scores[window.seizure].push(dot(inputOf(window), weights));
  }
  return mean(scores[1].flatMap((seizure) => scores[0].map((background) => Number(seizure > background))));
}

test.each([
  [{}, ['F7-T7', 'Fp1-F7', 'T8-P8']],
  [{ focus: 'P4', seed: 2 }, ['C4-P4', 'F4-C4', 'Fp1-F7']],
])(
  'with %j, detection is good but not perfect at the focus, and falls to chance along %j',
  { tags: ['slow'] },
  async (options, channels) => {
    const cohort = keptCohort({ ...options, electrodes: channels.flatMap((name) => name.split('-')) });
    const [focus, near, far] = await Promise.all(
      channels.map(async (name) => heldOutAuc(await windowsOf(cohort, name))),
    );
    expect(focus).toBeGreaterThan(0.85);
    expect(focus).toBeLessThan(0.98);
    expect(near).toBeLessThan(focus - 0.05);
    expect(Math.abs(far - 0.5)).toBeLessThan(0.1);
  },
);

test('the background falls as a power of frequency, with alpha at the back, and is shared by neighbours', async () => {
  const recording = firstRecording({ electrodes: ['O1', 'Fz', 'F1', 'F3', 'P8'], seizuresPerSubject: 0 });
  const [o1, fz, ...others] = await recording.read([0, 1, 2, 3, 4], recording.segments[0]);
  const [back, front] = [spectrum(o1), spectrum(fz)];
  const slope = Math.log2(sum(front.slice(16, 32)) / 16 / (sum(front.slice(32, 64)) / 32));
  expect(slope).toBeGreaterThan(1);
  expect(slope).toBeLessThan(2.2);
  expect(sum(back.slice(8, 13))).toBeGreaterThan(3 * sum(front.slice(8, 13)));

  const [f1, f3, p8] = others.map((other) => dot(fz, other) / Math.sqrt(dot(fz, fz) * dot(other, other)));
  expect(f1).toBeGreaterThan(f3);
  expect(f3).toBeGreaterThan(0.3);
  expect(Math.abs(p8)).toBeLessThan(0.2);
});

test('seizures last 30 to 60 s, with at least 60 s of background around each', () => {
  for (const { events, recording } of simulateCohort({ seizuresPerSubject: 5 }).entries) {
    expect(events.map(({ label }) => label)).toEqual(Array(5).fill('sz'));
    for (const [index, { onsetSeconds, durationSeconds }] of events.entries()) {
      const next = events[index + 1]?.onsetSeconds ?? recording.durationSeconds;
      expect(Math.abs(durationSeconds - 45)).toBeLessThanOrEqual(15);
      expect(next - onsetSeconds - durationSeconds).toBeGreaterThanOrEqual(60);
    }
  }
});

test('samples depend on the seed, and not on how they are read or what else is recorded', async () => {
  const [, whole] = await firstRecording({ rateHz: 250, electrodes: ['A1', 't3'] }).read([0, 1], span(0, 150));
  const alone = firstRecording({ rateHz: 250, electrodes: ['T7'] });
  for (const [first, count] of [
    [30_001, 4999],
    [0, 1],
    [14_003, 9000],
  ]) {
    const [part] = await alone.read([0], span(first / 250, count / 250));
    expect(part).toEqual(whole.slice(first, first + count));
  }
  const [other] = await firstRecording({ rateHz: 250, electrodes: ['T7'], seed: 2 }).read([0], span(0, 1));
  expect(other).not.toEqual(whole.slice(0, 250));
});

test.each([
  [{ focus: 'temple' }, /no electrode "temple"/],
  [{ subjects: 0 }, /number of subjects cannot be 0/],
  [{ rateHz: 99.5 }, /cannot be 99.5/],
])('%j is refused', (options, message) => expect(() => simulateCohort(options)).toThrow(message));

test('a saved cohort reads back the same, and as simulated even without its description', async () => {
  const cohort = simulateCohort({ subjects: 2, seizuresPerSubject: 1, electrodes: ['T7', 'FTT10h'] });
  const files = [];
  for await (const { path, bytes } of cohortFiles(cohort)) files.push(memoryFile(path, bytes));
  const saved = await readDataset('saved', files);
  expect(JSON.parse(JSON.stringify(saved))).toMatchObject(JSON.parse(JSON.stringify(cohort)));

  const [[made], [read]] = await Promise.all(
    [cohort, saved].map(({ entries }) => entries[1].recording.read([0], span(50, 60))),
  );
  expect(Math.max(...made.map((sample, i) => Math.abs(sample - read[i])))).toBeLessThan(0.01);
  const recordingsAlone = files.filter(({ path }) => path.endsWith('.edf'));
  expect((await readDataset('saved', recordingsAlone)).source.simulated).toBe(true);
});
