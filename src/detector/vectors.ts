// A signal with the features, scores and alarms that it must give, to check a port against. It is nobody's EEG.

import { range } from 'd3-array';
import { csvFormatRows } from 'd3-dsv';
import { gaussian, seededRandom } from '../stats/random.ts';
import type { Detector } from './detector.ts';
import { smooth } from './events/detection.ts';
import { scoreOf } from './network.ts';
import { secondsOf, windowMeter } from './run.ts';

const LABEL = '# A synthetic signal for testing. It is not EEG, and says nothing of how well the detector works.';

/** Noise that falls with frequency. Its middle third has a large sharp rhythm that slows from 5 to 3 Hz. */
function syntheticChannel(channel: number, rateHz: number, thirdSeconds: number): number[] {
  const random = seededRandom(1, 'test vectors', channel);
  const memory = Math.exp(-10 / rateHz);
  let noiseUv = 0;
  return range(3 * thirdSeconds * rateHz).map((sample) => {
    noiseUv = memory * noiseUv + 15 * Math.sqrt(1 - memory ** 2) * gaussian(random);
    const seconds = sample / rateHz - thirdSeconds;
    const phase = 2 * Math.PI * seconds * (5 - seconds / thirdSeconds) + channel;
    const isInRhythm = seconds >= 0 && seconds < thirdSeconds;
    const rhythmUv = isInRhythm ? 100 * Math.sin(phase) + 50 * Math.sin(2 * phase) + 25 * Math.sin(3 * phase) : 0;
    return Number((noiseUv + rhythmUv).toFixed(2));
  });
}

export function testVectors(detector: Detector): Record<string, string> {
  const { channels, rateHz, stepSeconds, network, threshold } = detector;
  const { windowSeconds } = detector.features;
  const thirdSeconds = Math.ceil(windowSeconds) + 4 * stepSeconds;
  const signals = channels.map((_, channel) => syntheticChannel(channel, rateHz, thirdSeconds));
  const onsets = range(Math.floor((3 * thirdSeconds - windowSeconds) / stepSeconds) + 1).map((i) => i * stepSeconds);
  const windows = windowMeter(detector, rateHz)(
    signals.map((own) => Float32Array.from(own)),
    onsets,
  );
  const scores = windows.map((features) => scoreOf(network, features));
  const track = { onsetSeconds: windowSeconds - stepSeconds, stepSeconds, scores };
  const seconds = secondsOf(track).map((end) => Number(end.toPrecision(10)));
  const smoothed = smooth(track, detector.smoothingSeconds).scores;
  const featureNames = range(network.shape.tokens).flatMap((token) =>
    range(network.shape.inputs).map((input) => `token${token}_input${input}`),
  );
  const table = (header: string[], rows: (string | number)[][]): string =>
    `${LABEL}\n${csvFormatRows([header, ...rows.map((row) => row.map(String))])}\n`;
  return {
    'synthetic-samples.csv': table(
      channels,
      signals[0].map((_, sample) => signals.map((own) => own[sample])),
    ),
    'synthetic-features.csv': table(
      ['seconds', ...featureNames],
      windows.map((features, i) => [seconds[i], ...Array.from(features, (value) => value.toFixed(6))]),
    ),
    'synthetic-scores.csv': table(
      ['seconds', 'score', 'alarm'],
      scores.map((score, i) => [seconds[i], score.toFixed(6), Number(smoothed[i] >= threshold)]),
    ),
  };
}
