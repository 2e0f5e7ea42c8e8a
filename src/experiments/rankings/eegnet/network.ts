import { instantiate } from '../../../nn/instantiate.ts';
import type { Random } from '../../../stats/random.ts';
import kernelBase64 from './assembly/kernel.ts?assemblyscript';

// EEGNet-8,2 (Lawhern et al. 2018) on one second of one channel. There its spatial filter is a single number between
// two batch normalisations, so the three fold into one normalisation with a gain and a bias for each map.

export const RATE_HZ = 128;
export const BATCH = 32;
const [FILTERS, MAPS, TAPS, SEPARABLE_TAPS, FIRST_POOL, SECOND_POOL] = [8, 16, 64, 16, 4, 8];
const POOLED_STEPS = RATE_HZ / FIRST_POOL;
const FEATURES = (MAPS * POOLED_STEPS) / SECOND_POOL;
const DROPOUT = 0.25;
const EPSILON = 1e-3;
/** Keras has 0.99, which would not forget the starting weights within one short epoch. */
const MOMENTUM = 0.9;
/** Bytes in one step of a map. */
const STEP = BATCH * 4;

type Routine = 'combine' | 'weightGradient' | 'meanOf' | 'meanProduct' | 'rescale' | 'activate' | 'activateGradient';

export interface Network {
  /** The temporal kernels, gains and biases, the depthwise and pointwise kernels, gains and biases, and the classifier. */
  weights: Float32Array;
  /** `[steps, windows]`, for the caller to fill. */
  input: Float32Array;
  /** The batch's logits. With `dropout` it trains; without, it normalises as it did in training. The array is reused. */
  forward(dropout?: Random): Float32Array;
  /** The gradient of the weights, given that of the last training batch's logits. The array is reused. */
  backward(logitGradient: Float32Array): Float32Array;
}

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

export async function createNetwork(random: Random): Promise<Network> {
  const memory = new WebAssembly.Memory({ initial: 32 });
  const kernel = await instantiate<Routine>(kernelBase64, memory);
  const { combine, weightGradient, meanOf, meanProduct, rescale, activate, activateGradient } = kernel;
  /** Every number's gradient lies this many bytes after it. */
  const D = memory.buffer.byteLength / 2;
  const floats = (address: number, count: number): Float32Array => new Float32Array(memory.buffer, address, count);
  let free = 1024;
  const allocate = (bytes: number): number => (free += bytes) - bytes;

  const parts = startingWeights(random);
  const weights = floats(free, parts.flat().length);
  weights.set(parts.flat());
  const [temporal, firstAffine, depthwise, pointwise, secondAffine, dense, bias] = parts.map(({ length }) =>
    allocate(4 * length),
  );
  free += STEP - (free % STEP);

  /** Maps with zeros between them, so that a convolution can run over their ends. Gives each one's address. */
  const maps = (count: number, steps: number, gap = 0): ((map: number) => number) => {
    const first = allocate((count * (steps + gap) + gap) * STEP) + gap * STEP;
    return (map) => first + map * (steps + gap) * STEP;
  };
  const input = maps(1, RATE_HZ, TAPS / 2)(0);
  const filtered = maps(FILTERS, RATE_HZ);
  const [pooled, smoothed, mixed] = [0, 1, 2].map(() => maps(MAPS, POOLED_STEPS, SEPARABLE_TAPS / 2));
  const features = maps(MAPS, FEATURES / MAPS);
  const logits = allocate(STEP);
  const [long, short, mapStride] = [RATE_HZ * STEP, POOLED_STEPS * STEP, pooled(1) - pooled(0)];
  const [reach, separableReach] = [TAPS, SEPARABLE_TAPS].map((taps) => (taps / 2 - 1) * STEP);

  /** Normalisation of `count` maps, then for each of the maps that they feed: gain and bias, ELU, pooling and dropout. */
  function block(
    from: (map: number) => number,
    count: number,
    bytes: number,
    affine: number,
    pool: number,
    to: (map: number) => number,
  ): { forward(dropout?: Random): void; backward(): void } {
    const [slopes, masks] = [maps(MAPS, bytes / STEP), maps(MAPS, bytes / STEP / pool)];
    const mask = floats(masks(0), (MAPS * bytes) / pool / 4);
    const moments = Array.from({ length: count }, () => ({ mean: 0, variance: 0, scale: 1 }));
    const source = (map: number): number => from(Math.floor((map * count) / MAPS));
    const layout = (map: number): number[] => [
      source(map),
      slopes(map),
      affine + 8 * map,
      masks(map),
      bytes / pool,
      STEP,
      pool,
    ];
    let batches = 0;
    return {
      forward(dropout) {
        const share = dropout ? Math.max(1 - MOMENTUM, 1 / ++batches) : 0;
        moments.forEach((running, map) => {
          const x = from(map);
          const mean = dropout ? meanOf(x, bytes) : running.mean;
          const variance = dropout ? Math.max(0, meanProduct(x, x, bytes) - mean ** 2) : running.variance;
          running.mean += share * (mean - running.mean);
          running.variance += share * (variance - running.variance);
          running.scale = 1 / Math.sqrt(variance + EPSILON);
          rescale(x, bytes, running.scale, mean, x, 0);
        });
        if (!dropout) mask.fill(1 / pool);
        else for (let i = 0; i < mask.length; i++) mask[i] = +(dropout() >= DROPOUT) / (pool * (1 - DROPOUT));
        for (let map = 0; map < MAPS; map++) activate(to(map), ...layout(map));
      },
      backward() {
        for (let map = 0; map < count; map++) floats(from(map) + D, bytes / 4).fill(0);
        for (let map = 0; map < MAPS; map++)
          activateGradient(to(map) + D, ...layout(map), source(map) + D, affine + 8 * map + D);
        moments.forEach(({ scale }, map) => {
          const x = from(map);
          rescale(x + D, bytes, scale, meanOf(x + D, bytes), x, meanProduct(x + D, x, bytes));
        });
      },
    };
  }
  const first = block(filtered, FILTERS, long, firstAffine, FIRST_POOL, pooled);
  const second = block(mixed, MAPS, short, secondAffine, SECOND_POOL, features);

  return {
    weights,
    input: floats(input, RATE_HZ * BATCH),
    forward(dropout) {
      for (let filter = 0; filter < FILTERS; filter++)
        combine(filtered(filter), input - reach, STEP, temporal + 4 * TAPS * filter, 4, TAPS, long);
      first.forward(dropout);
      for (let map = 0; map < MAPS; map++) {
        const taps = depthwise + 4 * SEPARABLE_TAPS * map;
        combine(smoothed(map), pooled(map) - separableReach, STEP, taps, 4, SEPARABLE_TAPS, short);
      }
      for (let map = 0; map < MAPS; map++)
        combine(mixed(map), smoothed(0), mapStride, pointwise + 4 * MAPS * map, 4, MAPS, short);
      second.forward(dropout);
      combine(logits, features(0), STEP, dense, 4, FEATURES, STEP);
      rescale(logits, STEP, 1, -floats(bias, 1)[0], logits, 0);
      return floats(logits, BATCH);
    },
    backward(logitGradient) {
      floats(logits + D, BATCH).set(logitGradient);
      floats(bias + D, 1)[0] = BATCH * meanOf(logits + D, STEP);
      weightGradient(dense + D, logits + D, features(0), STEP, FEATURES, STEP);
      for (let feature = 0; feature < FEATURES; feature++)
        combine(features(0) + feature * STEP + D, logits + D, 0, dense + 4 * feature, 0, 1, STEP);
      second.backward();
      for (let map = 0; map < MAPS; map++) {
        const taps = depthwise + 4 * SEPARABLE_TAPS * map;
        weightGradient(pointwise + 4 * MAPS * map + D, mixed(map) + D, smoothed(0), mapStride, MAPS, short);
        combine(smoothed(map) + D, mixed(0) + D, mapStride, pointwise + 4 * map, 4 * MAPS, MAPS, short);
        weightGradient(taps + D, smoothed(map) + D, pooled(map) - separableReach, STEP, SEPARABLE_TAPS, short);
        combine(pooled(map) + D, smoothed(map) + separableReach + D, -STEP, taps, 4, SEPARABLE_TAPS, short);
      }
      first.backward();
      for (let filter = 0; filter < FILTERS; filter++)
        weightGradient(temporal + 4 * TAPS * filter + D, filtered(filter) + D, input - reach, STEP, TAPS, long);
      return floats(temporal + D, weights.length);
    },
  };
}
