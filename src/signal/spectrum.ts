import FFT from 'fft.js';

export interface Spectrometer {
  binHz: number;
  /** The one-sided power density, in µV² a hertz, of the frame that starts at this sample. The array is reused. */
  density(samples: Float32Array, start: number): Float64Array;
  /** The real and imaginary part of each bin of that frame. The array is reused. */
  transform(samples: Float32Array, start: number): Float64Array;
}

/** A frame's samples and their number with padding, its periodic Hann window, and the factor from a squared bin to a density. */
export function framePlan(
  rateHz: number,
  frameSeconds: number,
): { length: number; size: number; binHz: number; hann: Float64Array; scale: number } {
  const length = Math.round(rateHz * frameSeconds);
  const size = 2 ** Math.ceil(Math.log2(length));
  const hann = Float64Array.from({ length }, (_, i) => 0.5 - 0.5 * Math.cos((2 * Math.PI * i) / length));
  const scale = 2 / (rateHz * hann.reduce((sum, weight) => sum + weight * weight, 0));
  return { length, size, binHz: rateHz / size, hann, scale };
}

/** Periodograms. Each frame loses its mean first, as amplifiers can have large offsets. */
export function spectrometer(rateHz: number, frameSeconds: number): Spectrometer {
  const { length, size, binHz, hann, scale } = framePlan(rateHz, frameSeconds);
  const fft = new FFT(size);
  const frame = new Float64Array(size);
  const complex = new Float64Array(2 * size);
  const density = new Float64Array(size / 2 + 1);
  const transform: Spectrometer['transform'] = (samples, start) => {
    // Rounding at an odd rate can put the last frame a sample past the end.
    const first = Math.min(start, samples.length - length);
    let mean = 0;
    for (let i = 0; i < length; i++) mean += samples[first + i];
    mean /= length;
    for (let i = 0; i < length; i++) frame[i] = (samples[first + i] - mean) * hann[i];
    fft.realTransform(complex, frame);
    return complex;
  };
  return {
    binHz,
    transform,
    density(samples, start) {
      transform(samples, start);
      for (let bin = 0; bin < density.length; bin++)
        density[bin] = scale * (complex[2 * bin] * complex[2 * bin] + complex[2 * bin + 1] * complex[2 * bin + 1]);
      return density;
    },
  };
}

export type Band = readonly [lowHz: number, highHz: number];

/** Each bin's weight in a band's mean, from the bin `first` on. A bin that the band cuts counts by the part inside it. */
export function bandShares(binHz: number, [lowHz, highHz]: Band): { first: number; shares: Float64Array } {
  const first = Math.round(lowHz / binHz);
  const shares = Float64Array.from({ length: Math.ceil(highHz / binHz + 0.5) - first }, (_, i) => {
    const centreHz = (first + i) * binHz;
    return (Math.min(highHz, centreHz + binHz / 2) - Math.max(lowHz, centreHz - binHz / 2)) / (highHz - lowHz);
  });
  return { first, shares };
}

/** Returns a function for the mean density in a band. */
export function bandMean(binHz: number, band: Band): (density: Float64Array) => number {
  const { first, shares } = bandShares(binHz, band);
  return (density) => {
    let mean = 0;
    for (let i = 0; i < shares.length; i++) mean += shares[i] * density[first + i];
    return mean;
  };
}
