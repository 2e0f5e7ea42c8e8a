export const HAAR_LEVELS = 4;
export const HIGH_BAND_HZ = 80;
export const FEATURES_PER_CHANNEL = HAAR_LEVELS + 1;

const single = Math.fround;

/** The Fourier transform of one second, which is padded with zeros to a power of two. */
export interface FourierPlan {
  size: number;
  /** The lowest bin above `HIGH_BAND_HZ`. Past `size / 2` if the rate holds no such frequency. */
  firstHighBin: number;
  /** Half a turn. */
  cosines: Float32Array;
}

export function fourierPlan(rateHz: number): FourierPlan {
  const size = 2 ** Math.ceil(Math.log2(rateHz));
  return {
    size,
    firstHighBin: Math.floor((HIGH_BAND_HZ * size) / rateHz) + 1,
    cosines: Float32Array.from({ length: size / 2 }, (_, i) => Math.cos((2 * Math.PI * i) / size)),
  };
}

/** In place, by decimation in time. */
function transform(real: Float32Array, imaginary: Float32Array, { size, cosines }: FourierPlan): void {
  for (let i = 1, j = 0; i < size; i++) {
    let bit = size >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i >= j) continue;
    const held = real[i];
    real[i] = real[j];
    real[j] = held;
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const turn = k * (size / 2 / half);
      const cosine = cosines[turn];
      const sine = cosines[Math.abs(turn - size / 4)];
      for (let a = k, b = k + half; a < size; a += 2 * half, b += 2 * half) {
        const re = single(single(real[b] * cosine) + single(imaginary[b] * sine));
        const im = single(single(imaginary[b] * cosine) - single(real[b] * sine));
        real[b] = real[a] - re;
        imaginary[b] = imaginary[a] - im;
        real[a] += re;
        imaginary[a] += im;
      }
    }
  }
}

/**
 * The features of Ingolfsson et al. (2022, section III-B) for one second of one channel, in µV²: the energies of the
 * orthonormal Haar details, finest first, and the energy above 80 Hz. Each step is rounded to single precision as in
 * export-c.ts, so that a device computes the same bits.
 */
export function artifactFeaturizer(rateHz: number): (samplesUv: Float32Array) => Float32Array {
  const plan = fourierPlan(rateHz);
  const { size, firstHighBin } = plan;
  const [real, imaginary, sums] = [size, size, rateHz].map((length) => new Float32Array(length));
  return (samplesUv) => {
    const features = new Float32Array(FEATURES_PER_CHANNEL);
    let total = 0;
    for (let i = 0; i < rateHz; i++) total = single(total + samplesUv[i]);
    const mean = single(total / rateHz);
    real.fill(0);
    imaginary.fill(0);
    for (let i = 0; i < rateHz; i++) real[i] = sums[i] = samplesUv[i] - mean;

    for (let level = 0, length = rateHz; level < HAAR_LEVELS; level++, length = (length + 1) >> 1) {
      let energy = 0;
      for (let i = 0; i < length; i += 2) {
        // A last sample without a partner is paired with itself.
        const partner = sums[i + 1 < length ? i + 1 : i];
        const detail = single(sums[i] - partner);
        energy = single(energy + single(detail * detail));
        sums[i >> 1] = sums[i] + partner;
      }
      features[level] = energy / (2 << level);
    }

    transform(real, imaginary, plan);
    let energy = 0;
    for (let bin = firstHighBin; bin <= size - firstHighBin; bin++)
      energy = single(energy + single(single(real[bin] * real[bin]) + single(imaginary[bin] * imaginary[bin])));
    features[HAAR_LEVELS] = energy / size;
    return features;
  };
}
