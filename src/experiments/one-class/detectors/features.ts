import { resample } from '../../../signal/resample.ts';
import type { SecondReader } from '../../../signal/seconds.ts';
import { spectrometer } from '../../../signal/spectrum.ts';

/** Ferrari et al. (2021), table I. The first six are in µV, and the densities in µV² a hertz. */
export const FEATURES = ['mean', 'deviation', 'median', 'minimum', 'maximum', 'rms', 'maxPsd', 'meanPsd'] as const;

/** The paper's K: the autoencoder sees a second as this many frames in a row. */
export const FRAMES = 4;

/** Returns a function for the features of the frame that starts at a sample. The signal is not filtered. */
export function frameFeatures(
  rateHz: number,
  frameSeconds: number,
): (samplesUv: Float32Array, start: number) => number[] {
  const length = Math.round(rateHz * frameSeconds);
  const { density } = spectrometer(rateHz, frameSeconds);
  return (samplesUv, start) => {
    // Rounding at an odd rate can put the last frame a sample past the end.
    const first = Math.min(start, samplesUv.length - length);
    const sorted = samplesUv.slice(first, first + length).sort();
    const mean = sorted.reduce((sum, value) => sum + value, 0) / length;
    const variance = sorted.reduce((sum, value) => sum + (value - mean) ** 2, 0) / length;
    const psd = density(samplesUv, first);
    // The two end bins have no mirror image to fold in.
    psd[0] /= 2;
    psd[psd.length - 1] /= 2;
    return [
      mean,
      Math.sqrt(variance),
      (sorted[(length - 1) >> 1] + sorted[length >> 1]) / 2,
      sorted[0],
      sorted[length - 1],
      Math.sqrt(variance + mean ** 2),
      psd.reduce((a, b) => Math.max(a, b)),
      psd.reduce((a, b) => a + b) / psd.length,
    ];
  };
}

/**
 * The features of a whole second, for the trees, and then those of each of its frames, for the autoencoder. The mean
 * density depends on the sampling rate, so all recordings are brought to one, lest the rate give their class away.
 */
export function featureReader(rateHz: number): SecondReader {
  const [ofSecond, ofFrame] = [1, 1 / FRAMES].map((seconds) => frameFeatures(rateHz, seconds));
  const inputs = (1 + FRAMES) * FEATURES.length;
  return {
    inputs,
    read(signal, into) {
      const samplesUv = resample(signal.samplesUv, signal.rateHz, rateHz);
      for (let second = 0; second * inputs < into.length; second++) {
        into.set(ofSecond(samplesUv, Math.round(second * rateHz)), second * inputs);
        for (let frame = 0; frame < FRAMES; frame++) {
          const start = Math.round((second + frame / FRAMES) * rateHz);
          into.set(ofFrame(samplesUv, start), second * inputs + (1 + frame) * FEATURES.length);
        }
      }
    },
  };
}
