import { mean, range, sum } from 'd3-array';

/** `[windows, steps]`. */
type FeatureMap = number[][];

const mapValues = (map: FeatureMap, change: (value: number) => number): FeatureMap => map.map((own) => own.map(change));

/** With zeros beyond the ends, one more of them after than before, as in Keras. */
function convolve(map: FeatureMap, taps: number[]): FeatureMap {
  return map.map((own) =>
    own.map((_, step) => sum(taps, (tap, k) => tap * (own[step + k - taps.length / 2 + 1] ?? 0))),
  );
}

/** Batch normalisation, ELU and average pooling. */
function finish(map: FeatureMap, [gain, bias]: number[], pool: number): FeatureMap {
  const centre = mean(map.flat())!;
  const spread = Math.sqrt(mean(map.flat(), (value) => (value - centre) ** 2)! + 1e-3);
  const normalised = mapValues(map, (value) => (gain * (value - centre)) / spread + bias);
  return mapValues(normalised, (value) => (value > 0 ? value : Math.expm1(value))).map((own) =>
    range(0, own.length, pool).map((start) => mean(own.slice(start, start + pool))!),
  );
}

/** The reference version of network.ts (Lawhern et al. 2018, table 2): a training batch's logits, with every unit kept by dropout. */
export function plainLogits(weights: ArrayLike<number>, windows: FeatureMap): number[] {
  const rest = Array.from(weights);
  const take = (count: number, length: number): number[][] => range(count).map(() => rest.splice(0, length));
  const kept = (map: FeatureMap): FeatureMap => mapValues(map, (value) => value / 0.75);
  const filtered = take(8, 64).map((taps) => convolve(windows, taps));
  const pooled = take(16, 2).map((affine, map) => kept(finish(filtered[map >> 1], affine, 4)));
  const smoothed = take(16, 16).map((taps, map) => convolve(pooled[map], taps));
  const mixed = take(16, 16).map((shares) =>
    smoothed[0].map((own, window) =>
      own.map((_, step) => sum(shares, (share, map) => share * smoothed[map][window][step])),
    ),
  );
  const features = take(16, 2).map((affine, map) => kept(finish(mixed[map], affine, 8)));
  const bias = rest.pop()!;
  return windows.map(
    (_, window) =>
      bias +
      sum(
        features.flatMap((map) => map[window]),
        (value, i) => value * rest[i],
      ),
  );
}
