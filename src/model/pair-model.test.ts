import { expect, test } from 'vitest';
import { pairMontage } from '../scalp/montages.ts';
import { gaussian, seededRandom } from '../stats/random.ts';
import { syntheticWindows, trainingJobs } from '../testing/synthetic.ts';
import { discriminantLoss, trainPairModel } from './pair-model.ts';
import { PAIR_TRAINING } from './presets.ts';

test('the loss’s gradient is that of finite differences, through the covariance and its ridge', () => {
  const random = seededRandom(1);
  const shots = 6;
  const embeddings = new Float32Array(4 * shots * 3).map(
    (_, at) => gaussian(random) + (Math.floor(at / 3 / shots) % 2),
  );
  const { gradient } = discriminantLoss(embeddings, shots);
  const lossWith = (at, step) => discriminantLoss(embeddings.with(at, embeddings[at] + step), shots).loss;
  expect(Math.max(...gradient.subarray(0, 2 * shots * 3))).toBeGreaterThan(0.005);
  gradient.forEach((slope, at) => expect(slope).toBeCloseTo((lossWith(at, 0.01) - lossWith(at, -0.01)) / 0.02, 4));
});

test('meta-training turns the embedding to the one input that tells the class', async () => {
  const montage = pairMontage('a', ['C3', 'C4', 'Cz']);
  const windows = syntheticWindows(montage, { perSubject: 200, inputs: 4 });
  windows.features.forEach(
    (value, at, all) => (all[at] = value + (at % 4 === 2 ? windows.labels[Math.floor(at / 12)] : 0)),
  );
  const settings = { ...PAIR_TRAINING, encoder: { ...PAIR_TRAINING.encoder, width: 1 }, episodes: 80, shots: 100 };
  const { model } = await trainPairModel(trainingJobs(montage, windows, 1, settings)[0]);
  const kernel = model.weights['embed.kernel'];
  expect(Math.abs(kernel[2]) / Math.hypot(...kernel)).toBeGreaterThan(0.95);
});
