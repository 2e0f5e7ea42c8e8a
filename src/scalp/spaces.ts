import memoizeOne from 'memoize-one';
import { type Design, fullDesign, pairableWith } from './designs.ts';
import { type Montage, partnerOf } from './montages.ts';

/** Every feasible design with this many electrodes, in the order of a design table. */
export function* designsOfSize(montage: Montage, size: number): Generator<Design> {
  const count = montage.electrodes.length;
  const pairable = fullDesign(montage).map((electrode) => pairableWith(montage, electrode));
  const lastPairable = pairable.map((others) => Math.max(...others));
  /** For each electrode, how many of those that it can pair with are in the design. */
  const partners = new Int32Array(count);
  const design: number[] = [];
  for (let next = 0; size >= 2; next++) {
    // Electrodes are added in rising order, so the next one cannot lie past an isolated one's last possible pair.
    let last = count - (size - design.length);
    let lonely = 0;
    for (const electrode of design) {
      if (partners[electrode] > 0) continue;
      lonely++;
      last = Math.min(last, lastPairable[electrode]);
    }
    if (design.length === size && lonely === 0) yield design.slice();
    if (design.length === size || (montage.kind === 'symmetric' && lonely > size - design.length)) last = -1;
    while (next <= last && lastPairable[next] < next && partners[next] === 0) next++;
    const isAdded = next <= last;
    if (isAdded) design.push(next);
    else if (design.length > 0) next = design.pop()!;
    else return;
    for (const other of pairable[next]) partners[other] += isAdded ? 1 : -1;
  }
}

/** The mirror pairs and the midline electrodes of which a symmetric design is made. */
export const symmetricParts = memoizeOne(
  (montage: Montage): { pairs: readonly [number, number][]; midline: readonly number[] } => {
    const pairs: [number, number][] = [];
    const midline: number[] = [];
    for (const electrode of fullDesign(montage)) {
      const partner = partnerOf(montage, electrode);
      if (partner === electrode) midline.push(electrode);
      else if (partner > electrode) pairs.push([electrode, partner]);
    }
    return { pairs, midline };
  },
);

function binomial(n: number, k: number): number {
  let ways = k < 0 || k > n ? 0 : 1;
  for (let i = 1; i <= k && ways > 0; i++) ways = (ways * (n - k + i)) / i;
  return Math.round(ways);
}

/** For 0, 1, 2... mirror pairs, the number of symmetric designs of this size that hold that many. */
export function symmetricCountsByPairs(montage: Montage, size: number): number[] {
  const { pairs, midline } = symmetricParts(montage);
  return Array.from(
    { length: Math.floor(size / 2) + 1 },
    (_, used) => binomial(pairs.length, used) * binomial(midline.length, size - 2 * used),
  );
}

/** By size. Every subset is tried as a mask of bits, which suits a bipolar montage's few electrodes. */
function bipolarCounts(montage: Montage): number[] {
  const all = fullDesign(montage);
  const split = all.length >> 1;
  const [lows, highs] = [all.slice(0, split), all.slice(split)].map((half) =>
    half.reduce(
      (subsets, electrode) => {
        const reach = pairableWith(montage, electrode).reduce((mask, other) => mask | (1 << other), 0);
        return subsets.concat(
          subsets.map((own) => ({ mask: own.mask | (1 << electrode), reach: own.reach | reach, size: own.size + 1 })),
        );
      },
      [{ mask: 0, reach: 0, size: 0 }],
    ),
  );
  const counts = Array<number>(all.length + 1).fill(0);
  for (const high of highs) {
    for (const low of lows)
      if (((low.mask | high.mask) & ~(low.reach | high.reach)) === 0) counts[low.size + high.size]++;
  }
  return counts;
}

/** The number of feasible designs for each electrode count that has any. */
export function countDesigns(montage: Montage): { counts: Record<number, number>; total: number } {
  const counts: Record<number, number> = {};
  const bipolar = montage.kind === 'bipolar' && bipolarCounts(montage);
  let total = 0;
  for (let size = 2; size <= montage.electrodes.length; size++) {
    const count = bipolar ? bipolar[size] : symmetricCountsByPairs(montage, size).reduce((a, b) => a + b);
    if (count > 0) counts[size] = count;
    total += count;
  }
  return { counts, total };
}
