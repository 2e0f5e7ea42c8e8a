import { expect, test } from 'vitest';
import { seededRandom } from '../stats/random.ts';
import { sampled, sine } from '../testing/synthetic.ts';
import { featurizer } from './feature-sets/sets.ts';
import { limitFeatures } from './features.ts';
import { plainFeatures } from './plain-features.ts';

const spec = {
  kind: 'band-powers',
  windowSeconds: 12,
  bandsHz: [
    [1, 7],
    [7, 13],
    [13, 30],
  ],
  broadBandsHz: [
    [4, 16],
    [16, 30],
  ],
};

function featuresOf(wave, rateHz = 256, windowSeconds = 12) {
  const signal = { rateHz, samplesUv: sampled(wave, rateHz, windowSeconds) };
  const all = [...featurizer({ ...spec, windowSeconds }).extract(signal, [0])];
  return { all, levels: all.slice(0, 3), spreads: all.slice(3, 5), changes: all.slice(5) };
}

const random = seededRandom(1);
const parts = Array.from({ length: 200 }, () => sine(1 + 30 * random(), 5 * random(), 7 * random()));
const mixture = (seconds) => parts.reduce((sum, part) => sum + part(seconds), 0);

test('a sine puts half its squared amplitude in its own band, and nothing in the others', () => {
  const { levels } = featuresOf(sine(10, 30));
  expect(Math.exp(levels[1]) * (13 - 7)).toBeCloseTo(30 ** 2 / 2, 1);
  expect(Math.exp(Math.max(levels[0], levels[2]))).toBeLessThan(0.001);
});

test('a rhythm that grows steadily has the spread and the change of its log power', () => {
  // The log power rises by 0.4 a second, which is 0.2 for each of the 23 frames.
  const { spreads, changes } = featuresOf((seconds) => Math.exp(0.2 * seconds) * sine(10, 30)(seconds));
  expect(Math.exp(spreads[0]) - 0.05).toBeCloseTo(0.2 * Math.sqrt((23 ** 2 - 1) / 12), 2);
  expect(Math.exp(changes[0]) - 0.05).toBeCloseTo(0.4, 2);
});

test('no feature tells growing from fading', () => {
  const growing = (seconds) => Math.exp(0.2 * seconds) * mixture(seconds);
  const backwards = featuresOf((seconds) => growing(12 - seconds)).all;
  featuresOf(growing).all.forEach((value, i) => expect(backwards[i]).toBeCloseTo(value, 1));
});

test.each([80, 173.61, 200, 250, 512, 1000])('features at %f Hz equal those at 256 Hz', (rateHz) => {
  const expected = featuresOf(mixture).all;
  featuresOf(mixture, rateHz).all.forEach((value, i) => expect(value).toBeCloseTo(expected[i], 1));
});

test("neither an amplifier's offset nor a channel's direction matters", () => {
  const expected = featuresOf(mixture).all;
  featuresOf((seconds) => 5000 - mixture(seconds)).all.forEach((value, i) => expect(value).toBeCloseTo(expected[i], 3));
});

test.each([1, 4, 12])('a flat window of %i s has finite features', (windowSeconds) => {
  expect(featuresOf(() => 0, 256, windowSeconds).all.filter(Number.isFinite)).toHaveLength(7);
});

const waveformOf = (wave, rateHz = 256, own = { ...spec, waveformHz: 30 }) =>
  [...featurizer(own).extract({ rateHz, samplesUv: sampled(wave, rateHz, 12) }, [0])].slice(7);
const spikes = (seconds) => 60 * Math.exp(-((((3 * seconds) % 1) - 0.5) ** 2) / 0.004) + 0.1 * mixture(seconds);

test('a steady sine has the kurtosis of a sine under a Hann window, and its power at one frequency', () => {
  const [fast, slow, , , , peak] = waveformOf(sine(10, 30));
  // The window's own kurtosis is (35 / 128) / (3 / 8)², and it leaves two thirds of the power in the middle bin.
  for (const kurtosis of [fast, slow]) expect(Math.exp(kurtosis)).toBeCloseTo((1.5 * 35) / 18, 1);
  expect(Math.exp(peak)).toBeCloseTo(2 / 3, 2);
});

test('spikes have a higher kurtosis than a sine, and a sawtooth is skewed', () => {
  const [smooth, spiky, sawtooth] = [sine(3, 30), spikes, (seconds) => 50 * ((3 * seconds) % 1)].map((wave) =>
    waveformOf(wave),
  );
  expect(spiky[0]).toBeGreaterThan(smooth[0] + 0.5);
  expect(sawtooth[2]).toBeGreaterThan(smooth[2] + 2);
});

test('gain, polarity and mains hum do not change the waveform’s measures, and the rate only blurs a rhythm', () => {
  const expected = waveformOf(spikes);
  const others = [
    waveformOf((seconds) => -7 * spikes(seconds)),
    waveformOf((seconds) => spikes(seconds) + sine(50, 100)(seconds)),
    waveformOf(spikes, 512),
  ];
  for (const own of others) own.forEach((value, i) => expect(value).toBeCloseTo(expected[i], 3));
  waveformOf(spikes, 250).forEach((value, i) => expect(Math.abs(value - expected[i])).toBeLessThan(i < 4 ? 0.1 : 0.2));
  expect(waveformOf(() => 0).filter(Number.isFinite)).toHaveLength(6);
});

test('limited features do not see what lies above the limit', () => {
  const of = (own, wave) => [...featurizer(own).extract({ rateHz: 256, samplesUv: sampled(wave, 256, 12) }, [0])];
  const [whole, louder] = [{ ...spec, waveformHz: 30 }, (seconds) => mixture(seconds) + sine(25, 50)(seconds)];
  const limited = limitFeatures(whole, 20);
  expect(of(whole, louder)[2]).toBeGreaterThan(of(whole, mixture)[2] + 0.5);
  of(limited, louder).forEach((value, i) => expect(value).toBeCloseTo(of(limited, mixture)[i], 2));
});

test.each([
  [256, 1, 0],
  [173.61, 1, 0],
  [512, 1, 1e5],
  [128, 1e6, 0],
  [1000, 1e-3, 0],
])('the kernel gives its plain twin’s features at %f Hz, a gain of %f and an offset of %f', (rateHz, gain, offset) => {
  const [own, onsets] = [{ ...spec, windowSeconds: 3, waveformHz: 30 }, [0, 0.3, 1]];
  const signals = [mixture, spikes, sine(7, 20)].map((wave) => sampled((at) => offset + gain * wave(at), rateHz, 4));
  const channels = [[1], [1, -1], [0.5, 0.25, -0.75]].map((weights) =>
    weights.map((weight, signal) => ({ signal, weight })),
  );
  const sumOf = (terms) =>
    Float64Array.from(signals[0], (_, i) =>
      terms.reduce((sum, { signal, weight }) => sum + weight * signals[signal][i], 0),
    );
  const expected = onsets.flatMap((onset) =>
    channels.flatMap((terms) => plainFeatures(own, { rateHz, samplesUv: sumOf(terms) }, onset)),
  );
  const picks = channels.map((_, signal) => [{ signal, weight: 1 }]);
  const { extractSums } = featurizer(own);
  for (const found of [
    extractSums(signals, rateHz, channels, onsets),
    extractSums(signals, rateHz, picks, onsets, channels),
  ]) {
    expect(found).toHaveLength(expected.length);
    found.forEach((value, i) => expect(value).toBeCloseTo(expected[i], 4));
  }
});

test('a sample that is no number spoils its window’s features, and no other’s', () => {
  const samplesUv = sampled(mixture, 256, 24).with(300, NaN);
  const features = [...featurizer(spec).extract({ rateHz: 256, samplesUv }, [0, 12])];
  expect(features.map(Number.isNaN)).toEqual([...Array(7).fill(true), ...Array(7).fill(false)]);
});
