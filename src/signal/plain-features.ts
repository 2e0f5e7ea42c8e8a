import { mean, range, sum } from 'd3-array';
import FFT from 'fft.js';
import type { ChannelSignal } from './derivation.ts';
import type { FeatureSpec } from './features.ts';
import { CHANGE_LAG, FLOOR, FLOOR_VARIATION, FRAME_SECONDS, frameStarts } from './frames.ts';
import { bandMean, spectrometer } from './spectrum.ts';
import { waveformInputs, type WaveformPlan, waveformPlan } from './waveform.ts';

/** The log kurtosis and the skewness of each kind of step, from a frame's transform. */
function momentsOf(transform: Float64Array, { bins, size, points, factorsOf }: WaveformPlan): number[] {
  return [0, 1].flatMap((kind) => {
    const [spectrum, complex] = [new Float64Array(2 * size), new Float64Array(2 * size)];
    for (let bin = 1; bin <= bins; bin++) {
      const [[a, b], re, im] = [factorsOf(bin)[kind], transform[2 * bin], transform[2 * bin + 1]];
      spectrum.set([re * a - im * b, re * b + im * a], 2 * bin);
      spectrum.set([re * a - im * b, -re * b - im * a], 2 * (size - bin));
    }
    new FFT(size).inverseTransform(complex, spectrum);
    const moment = (power: number): number => sum(range(size), (i) => complex[2 * i] ** power);
    const squares = moment(2) + FLOOR;
    return [Math.log((points * moment(4)) / squares ** 2 + FLOOR), (moment(3) * Math.sqrt(points)) / squares ** 1.5];
  });
}

/** One window's band-power features, in double precision. The kernel in frames.ts is tested against this. */
export function plainFeatures(
  { windowSeconds, bandsHz, broadBandsHz, waveformHz }: FeatureSpec,
  { rateHz, samplesUv }: ChannelSignal,
  onsetSeconds: number,
): number[] {
  const { binHz, transform, density } = spectrometer(rateHz, FRAME_SECONDS);
  const starts = frameStarts(onsetSeconds, windowSeconds, rateHz);
  const [levels, courses] = [bandsHz, broadBandsHz].map((bands) =>
    bands.map((band) => starts.map((start) => Math.log(bandMean(binHz, band)(density(samplesUv, start)) + FLOOR))),
  );
  const spreads = courses.map((own) => Math.sqrt(mean(own, (x) => (x - mean(own)!) ** 2)!));
  const changes = courses.map((own) => mean(own.slice(CHANGE_LAG), (x, frame) => Math.abs(x - own[frame])) ?? 0);
  const features = [
    ...levels.map((own) => mean(own)!),
    ...[...spreads, ...changes].map((variation) => Math.log(variation + FLOOR_VARIATION)),
  ];
  if (!waveformHz) return features;

  const plan = waveformPlan(binHz, FRAME_SECONDS, waveformHz);
  const frames = starts.map((start) => {
    // Weighing by frequency levels the spectrum's slope, so that a rhythm stands out at any frequency.
    const powers = plan.rhythmsHz.map(
      (hz) => hz * bandMean(binHz, [hz - 0.5, hz + 0.5])(density(samplesUv, start)) + FLOOR,
    );
    return [...momentsOf(transform(samplesUv, start), plan), ...powers.map((power) => power / sum(powers))];
  });
  const means = frames[0].map((_, column) => mean(frames, (frame) => frame[column])!);
  return [...features, ...waveformInputs(means, 0, means.length)];
}
