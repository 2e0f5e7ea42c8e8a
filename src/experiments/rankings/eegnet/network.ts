import { instantiate } from '../../../nn/instantiate.ts';
import { HALF_BYTES as D, joinWeights, type Network, Tape } from '../../../nn/tape.ts';
import type { Random } from '../../../stats/random.ts';
import kernelBase64 from './assembly/kernel.ts?assemblyscript';

// EEGNet-8,2 (Lawhern et al. 2018) on one second of one channel. There its spatial filter is a single number between
// two batch normalisations, so the three fold into one normalisation with a gain and a bias for each map.

export const RATE_HZ = 128;
export const BATCH = 32;
const [FILTERS, MAPS, TAPS, SEPARABLE_TAPS, FIRST_POOL, SECOND_POOL] = [8, 16, 64, 16, 4, 8];
const FEATURES = (MAPS * RATE_HZ) / FIRST_POOL / SECOND_POOL;
const DROPOUT = 0.25;
const EPSILON = 1e-3;
/** Keras has 0.99, which would not forget the starting weights within one short epoch. */
const MOMENTUM = 0.9;
/** Bytes in one step of a map. */
const STEP = BATCH * 4;

type Routine = 'combine' | 'weightGradient' | 'meanOf' | 'meanProduct' | 'rescale' | 'activate' | 'activateGradient';

/** `count` maps of `[steps, windows]`, each `bytes` long and `stride` after the last. */
interface Maps {
  count: number;
  bytes: number;
  stride: number;
  at(map: number): number;
  /** All of them, with their gaps. */
  values: Float32Array;
}

/** What a batch normalisation remembers of training. */
interface Moments {
  batches: number;
  maps: { mean: number; variance: number }[];
}

/** The temporal kernels, gains and biases, the depthwise and pointwise kernels, gains and biases, and the classifier. */
function startingWeights(random: Random): number[][] {
  const glorot = (count: number, fans: number): number[] =>
    Array.from({ length: count }, () => (2 * random() - 1) * Math.sqrt(6 / fans));
  // A spatial filter of one number has a random sign, which the gain takes over.
  const affine = (): number[] => Array.from({ length: MAPS }, () => [random() < 0.5 ? -1 : 1, 0]).flat();
  return [
    glorot(FILTERS * TAPS, TAPS * (1 + FILTERS)),
    affine(),
    glorot(MAPS * SEPARABLE_TAPS, SEPARABLE_TAPS * (1 + MAPS)),
    glorot(MAPS * MAPS, 2 * MAPS),
    affine(),
    glorot(FEATURES, FEATURES + 2),
    [0],
  ];
}

/** From `[steps, windows]` to a logit for each window. When it scores, it normalises as it did in training. */
export async function createNetwork(random: Random): Promise<Network> {
  const tape = await Tape.open();
  const kernel = await instantiate<Routine>(kernelBase64, tape.memory);
  const { combine, weightGradient, meanOf, meanProduct, rescale, activate, activateGradient } = kernel;

  /** The gaps, of so many steps, hold zeros, so that a convolution can run over the ends of a map. */
  function maps(count: number, bytes: number, gap = 0): Maps {
    const stride = bytes + gap * STEP;
    const values = tape.allocate((count * stride + gap * STEP) / 4);
    if (gap > 0) values.fill(0);
    const first = values.byteOffset + gap * STEP;
    return { count, bytes, stride, values, at: (map) => first + map * stride };
  }

  /** Each kernel on a map of its own, or all of them on the input, which needs no gradient. */
  function convolve(x: Maps, { byteOffset: kernels, length }: Float32Array, taps: number): Maps {
    const [isInput, reach] = [x.count === 1, (taps / 2 - 1) * STEP];
    const y = maps(length / taps, x.bytes, isInput ? 0 : taps / 2);
    for (let map = 0; map < y.count; map++) {
      const [from, own] = [x.at(map % x.count), kernels + 4 * taps * map];
      combine(y.at(map), from - reach, STEP, own, 4, taps, x.bytes);
      tape.record(() => {
        weightGradient(own + D, y.at(map) + D, from - reach, STEP, taps, x.bytes);
        if (!isInput) combine(from + D, y.at(map) + reach + D, -STEP, own, 4, taps, x.bytes);
      });
    }
    return y;
  }

  /** Weighted sums of maps. The weights are `[outputs, maps]`. */
  function mix({ at, count, bytes, stride }: Maps, { byteOffset: shares, length }: Float32Array): Maps {
    const y = maps(length / count, bytes);
    for (let map = 0; map < y.count; map++)
      combine(y.at(map), at(0), stride, shares + 4 * count * map, 4, count, bytes);
    tape.record(() => {
      for (let map = 0; map < y.count; map++)
        weightGradient(shares + 4 * count * map + D, y.at(map) + D, at(0), stride, count, bytes);
      for (let map = 0; map < count; map++)
        combine(at(map) + D, y.at(0) + D, y.stride, shares + 4 * map, 4 * count, y.count, bytes);
    });
    return y;
  }

  /** Batch normalisation in place. */
  function normalise(x: Maps, moments: Moments, training: boolean): Maps {
    const share = training ? Math.max(1 - MOMENTUM, 1 / ++moments.batches) : 0;
    for (let map = 0; map < x.count; map++) {
      const [own, bytes, running] = [x.at(map), x.bytes, (moments.maps[map] ??= { mean: 0, variance: 0 })];
      const mean = training ? meanOf(own, bytes) : running.mean;
      const variance = training ? Math.max(0, meanProduct(own, own, bytes) - mean ** 2) : running.variance;
      running.mean += share * (mean - running.mean);
      running.variance += share * (variance - running.variance);
      const scale = 1 / Math.sqrt(variance + EPSILON);
      rescale(own, bytes, scale, mean, own, 0);
      tape.record(() => rescale(own + D, bytes, scale, meanOf(own + D, bytes), own, meanProduct(own + D, own, bytes)));
    }
    return x;
  }

  /** For each of the maps that `x` feeds: gain and bias, ELU, pooling and dropout. */
  function pool(x: Maps, affines: Float32Array, steps: number, gap: number, dropout?: Random): Maps {
    const bytes = x.bytes / steps;
    const [y, slopes, masks] = [maps(MAPS, bytes, gap), maps(MAPS, x.bytes), maps(MAPS, bytes)];
    const mask = masks.values;
    if (!dropout) mask.fill(1 / steps);
    else for (let i = 0; i < mask.length; i++) mask[i] = +(dropout() >= DROPOUT) / (steps * (1 - DROPOUT));
    for (let map = 0; map < MAPS; map++) {
      const [from, affine] = [x.at(Math.floor((map * x.count) / MAPS)), affines.byteOffset + 8 * map];
      const layout = [from, slopes.at(map), affine, masks.at(map), bytes, STEP, steps];
      activate(y.at(map), ...layout);
      tape.record(() => activateGradient(y.at(map) + D, ...layout, from + D, affine + D));
    }
    return y;
  }

  const weights = joinWeights(startingWeights(random));
  const [first, second] = [0, 1].map((): Moments => ({ batches: 0, maps: [] }));
  return {
    ...weights,
    forward(input, dropout) {
      const [temporal, firstAffine, depthwise, pointwise, secondAffine, dense, bias] = tape.start(weights);
      const signal = maps(1, RATE_HZ * STEP, TAPS / 2);
      signal.values.set(input, (TAPS / 2) * BATCH);
      const filtered = normalise(convolve(signal, temporal, TAPS), first, !!dropout);
      const pooled = pool(filtered, firstAffine, FIRST_POOL, SEPARABLE_TAPS / 2, dropout);
      const mixed = normalise(mix(convolve(pooled, depthwise, SEPARABLE_TAPS), pointwise), second, !!dropout);
      const features = pool(mixed, secondAffine, SECOND_POOL, 0, dropout);
      // The classifier takes each step of each map for a map of its own.
      const at = (step: number): number => features.at(0) + step * STEP;
      const logits = mix({ ...features, count: FEATURES, bytes: STEP, stride: STEP, at }, dense).values;
      for (let i = 0; i < BATCH; i++) logits[i] += bias[0];
      tape.record(() => (tape.gradientOf(bias)[0] = BATCH * meanOf(logits.byteOffset + D, STEP)));
      return tape.finish(logits);
    },
  };
}
