import * as tf from '@tensorflow/tfjs-core';
import { mean, range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { startWasmBackend } from '../../../model/backend.ts';
import { bipolarMontage } from '../../../scalp/montages.ts';
import { readSeconds } from '../../../signal/seconds.ts';
import { planWindows } from '../../../signal/window-plan.ts';
import { seededRandom, shuffled } from '../../../stats/random.ts';
import { alphaCohort } from '../../../testing/alpha-cohort.ts';
import { sampled, sine } from '../../../testing/synthetic.ts';
import { boostedLogOdds, boostTrees } from './boosting.ts';
import { scoreFold } from './detectors.ts';
import { featureReader, frameFeatures } from './features.ts';
import { confusionFor, FOLDS, fScore, splitInTime } from './protocol.ts';
import { createUsad, trainUsad } from './usad.ts';

const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const tableOf = (rows) => ({ rows: rows.length, columns: rows[0].length, values: Float32Array.from(rows.flat()) });

describe('the eight features', () => {
  test('of a sine with an offset have their closed forms', () => {
    const samples = sampled((time) => 3 + sine(16, 10)(time), 128, 1);
    // The variance of 50 lies under a Hann window's 1.5 Hz, and in all is spread over 65 bins of 1 Hz.
    expect(frameFeatures(128, 1)(samples, 0)).toEqual(
      closeTo([3, Math.sqrt(50), 3, -7, 13, Math.sqrt(59), 50 / 1.5, 50 / 65], 4),
    );
  });

  test('of a padded frame equal NumPy’s and SciPy’s', () => {
    const samples = Float32Array.from(range(40), (i) => 20 * Math.sin(i * 0.9) + 7 * Math.cos(i * i * 0.37) + i / 2);
    // The densities are from scipy.signal.periodogram(x, 160, 'hann', nfft=64), version 1.17.
    expect(frameFeatures(160, 0.25)(samples, 0)).toEqual(
      closeTo([12.066174, 15.514358, 13.010413, -23.943958, 41.127247, 19.654207, 33.79974, 3.006916], 4),
    );
  });

  test('come for the second and then for its four frames, and do not give the sampling rate away', () => {
    const read = (rateHz) => {
      const into = new Float32Array(40);
      const wave = (time) => sine(8, 10)(time) + 100 * time;
      featureReader(128).read({ rateHz, samplesUv: sampled(wave, rateHz, 1) }, into);
      return into;
    };
    const [own, resampled] = [read(128), read(256)];
    expect([0, 8, 16, 24, 32].map((at) => own[at] + 100 / 256)).toEqual(closeTo([50, 12.5, 37.5, 62.5, 87.5], 3));
    expect(resampled[7] / own[7]).toBeCloseTo(1, 2);
  });
});

describe('USAD', () => {
  const random = seededRandom(1);
  const windows = tableOf(range(7).map(() => range(32).map(random)));

  /** The network as the papers write it, in TensorFlow.js. */
  function reference({ sizes }, weights) {
    const w = tf.tensor2d(windows.values, [7, 32]);
    const part = (index) => tf.slice(weights, sum(sizes.slice(0, index)), sizes[index]);
    // The first decoder's three layers, then the encoder's, then the second decoder's.
    const through = (first, from) =>
      range(first, first + 3).reduce((x, layer) => {
        const y = tf.add(tf.matMul(x, tf.reshape(part(2 * layer), [x.shape[1], -1])), part(2 * layer + 1));
        return layer === 2 || layer === 8 ? tf.sigmoid(y) : tf.relu(y);
      }, from);
    const [ae1, ae2] = [0, 6].map((decoder) => (x) => through(decoder, through(3, x)));
    const squares = (y) => tf.square(tf.sub(w, y));
    return { first: squares(ae1(w)), second: squares(ae2(w)), both: squares(ae2(ae1(w))) };
  }

  async function lively() {
    await startWasmBackend();
    const usad = await createUsad(32, 4, seededRandom(2));
    usad.weights.forEach((weight, i) => (usad.weights[i] = 2.5 * weight));
    return usad;
  }

  test.each([
    [1, 1],
    [1, 3],
    [2, 1],
    [2, 3],
  ])('loss %i in epoch %i and its gradient agree with TensorFlow.js', async (phase, n) => {
    const usad = await lively();
    const { value, grad } = tf.valueAndGrad((weights) => {
      const { first, second, both } = reference(usad, weights);
      const contest = tf.mul(1 - 1 / n, tf.mean(both));
      return phase === 1 ? tf.add(tf.div(tf.mean(first), n), contest) : tf.sub(tf.div(tf.mean(second), n), contest);
    })(tf.tensor1d(usad.weights));
    const expected = grad.dataSync();
    const { loss, gradient } = usad.lossOf(phase, windows, range(7), n);
    expect(loss).toBeCloseTo(value.dataSync()[0], 5);
    expect(Math.max(...expected.map((own, i) => Math.abs(own - gradient[i])))).toBeLessThan(1e-6);
    const encoderStart = sum(usad.sizes.slice(0, 6));
    expect(Math.max(...expected.subarray(encoderStart, encoderStart + usad.sizes[6]))).toBeGreaterThan(1e-3);
  });

  test('scores by the mean of the two errors’ norms', async () => {
    const usad = await lively();
    const { first, both } = reference(usad, tf.tensor1d(usad.weights));
    const expected = tf.div(tf.add(tf.sqrt(tf.sum(first, 1)), tf.sqrt(tf.sum(both, 1))), 2);
    expect([...usad.score(windows)]).toEqual(closeTo([...expected.dataSync()], 4));
  });

  test('learns what a distance from the mean cannot: that features move together', async () => {
    const rowsOf = (count, levelOf) => tableOf(range(count).map(() => range(64).map(levelOf(0.1 + 0.8 * random()))));
    const together = (level) => () => level;
    const opposed = (level) => (i) => (i % 2 ? level : 1 - level);
    const usad = await createUsad(64, 8, random);
    trainUsad(usad, rowsOf(600, together), random);
    expect(mean(usad.score(rowsOf(100, together)))).toBeLessThan(0.8 * mean(usad.score(rowsOf(100, opposed))));
  });
});

test('boosted trees give scikit-learn’s log-odds', () => {
  const rows = range(30).map((i) => [Math.sin(i * 1.7), Math.cos(i * i * 0.3)]);
  const labels = Uint8Array.from(rows, ([a, b], i) => +(a + b + 1.5 * Math.sin(i * i * 2.3) > 0.3));
  const model = boostTrees(tableOf(rows), labels, { trees: 20, maxDepth: 2, rate: 0.1 });
  // GradientBoostingClassifier(n_estimators=20, max_depth=2, random_state=0).decision_function, version 1.9.
  // It breaks ties between cuts at random, and this state breaks them as we do.
  expect([...boostedLogOdds(model, tableOf(rows.slice(0, 8)))]).toEqual(
    closeTo([1.48809, 1.21089, 0.58697, -2.1433, -0.12072, -0.12072, 0.0069, -1.74481], 4),
  );
});

test('the folds are runs of consecutive time that test every window once', () => {
  const windows = [range(13), range(13, 43)];
  const splits = range(FOLDS).map((fold) => splitInTime(windows, fold));
  for (const label of [0, 1]) {
    expect(splits.flatMap(({ test }) => test[label])).toEqual(windows[label]);
    for (const { train, test } of splits) {
      expect(test[label].length).toBeGreaterThanOrEqual(2);
      expect(train[label]).toEqual(windows[label].filter((window) => !test[label].includes(window)));
    }
  }
});

test('the F-score counts either class', () => {
  expect([1, 0].map((positive) => fScore(confusionFor([8, 2, 4, 6], positive)))).toEqual([16 / 22, 12 / 18]);
});

describe('a fold', () => {
  async function windowsOf(seconds) {
    const { entries } = alphaCohort({ subjects: 1, seconds });
    const rule = { positive: ['eyes_closed'], negative: ['eyes_open'], restIsNegative: false };
    const { windows } = planWindows(entries, rule, { windowSeconds: 1, overlap: 1, maxPerClass: 999 }, seededRandom(1));
    const montage = bipolarMontage('test', ['Cz-Oz']);
    return readSeconds({ entries, montage, windows, windowSeconds: 1 }, featureReader(64), () => {});
  }
  const run = (set, fold = 0) => scoreFold(set, { subject: 'sub-01', fold, seed: 1, stream: '' });
  const spoiled = (set, chosen) => ({
    ...set,
    features: set.features.map((value, i) => (chosen(Math.floor(i / set.inputs)) ? 7 * value : value)),
  });

  test('finds a planted rhythm with every method, trained on either class', async () => {
    const outcomes = await run(await windowsOf(60));
    expect(outcomes).toHaveLength(8);
    for (const { auc, confusion } of outcomes) {
      expect(auc).toBeGreaterThan(0.95);
      expect(fScore(confusion)).toBeGreaterThan(0.8);
    }
  });

  test('is at chance on shuffled labels', async () => {
    const set = await windowsOf(120);
    const labels = Uint8Array.from(shuffled(seededRandom(1), set.labels));
    const folds = await Promise.all(range(FOLDS).map((fold) => run({ ...set, labels }, fold)));
    for (const detector of range(8))
      expect(Math.abs(mean(folds, (outcomes) => outcomes[detector].auc) - 0.5)).toBeLessThan(0.12);
  });

  test('sets its scales, models and thresholds without the windows that it tests', async () => {
    const set = await windowsOf(24);
    const [before, after] = [await run(set), await run(spoiled(set, (window) => window % 24 < 4))];
    expect(after.map(({ threshold }) => threshold)).toEqual(before.map(({ threshold }) => threshold));
    expect(after.map(({ confusion }) => confusion)).not.toEqual(before.map(({ confusion }) => confusion));
  });

  test('sets a one-class threshold without the other class', async () => {
    const set = await windowsOf(24);
    const other = spoiled(set, (window) => window >= 4 && window < 24);
    const own = async (windows) => (await run(windows)).filter(({ trainedOn }) => trainedOn === 1);
    const [before, after] = [await own(set), await own(other)];
    const untuned = ({ method }) => method !== 'usad-tuned';
    expect(before.filter(untuned)).toHaveLength(2);
    expect(after.filter(untuned)).toEqual(before.filter(untuned));
  });

  test('of a flat channel is at chance, and no number is lost', async () => {
    const set = await windowsOf(12);
    for (const { auc, threshold } of await run({ ...set, features: set.features.map(() => 0) }))
      expect([auc, Number.isFinite(threshold)]).toEqual([0.5, true]);
  });
});
