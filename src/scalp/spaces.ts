import { type Design, fullDesign, pairableWith } from './designs.ts';
import { type Montage, partnerOf } from './montages.ts';

/** Every feasible design with this many electrodes, in the order of a design table. */
export function* designsOfSize(montage: Montage, size: number): Generator<Design> {
  const count = montage.electrodes.length;
  const pairable = fullDesign(montage).map((electrode) => pairableWith(montage, electrode));
  const lastPairable = pairable.map((others) => Math.max(...others));
  const present = new Uint8Array(count);
  const design: number[] = [];
  const isolated = (electrode: number): boolean => !pairable[electrode].some((other) => present[other]);

  function* extend(from: number): Generator<Design> {
    // Electrodes are added in rising order, so the next one cannot lie past an isolated one's last possible pair.
    let last = count - (size - design.length);
    let lonely = 0;
    for (const electrode of design) {
      if (!isolated(electrode)) continue;
      lonely++;
      last = Math.min(last, lastPairable[electrode]);
    }
    if (design.length === size) {
      if (lonely === 0) yield [...design];
      return;
    }
    if (montage.kind === 'symmetric' && lonely > size - design.length) return;
    for (let next = from; next <= last; next++) {
      if (lastPairable[next] < next && isolated(next)) continue;
      present[next] = 1;
      design.push(next);
      yield* extend(next + 1);
      design.pop();
      present[next] = 0;
    }
  }
  if (size >= 2) yield* extend(0);
}

/** The mirror pairs and the midline electrodes of which a symmetric design is made. */
export function symmetricParts(montage: Montage): { pairs: [number, number][]; midline: number[] } {
  const pairs: [number, number][] = [];
  const midline: number[] = [];
  for (const electrode of fullDesign(montage)) {
    const partner = partnerOf(montage, electrode);
    if (partner === electrode) midline.push(electrode);
    else if (partner > electrode) pairs.push([electrode, partner]);
  }
  return { pairs, midline };
}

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

function countDesignsOfSize(montage: Montage, size: number): number {
  if (size < 2 || size > montage.electrodes.length) return 0;
  if (montage.kind === 'symmetric') return symmetricCountsByPairs(montage, size).reduce((a, b) => a + b);
  let count = 0;
  for (const designs = designsOfSize(montage, size); !designs.next().done;) count++;
  return count;
}

/** The number of feasible designs for each electrode count that has any. */
export function countDesigns(montage: Montage): { counts: Record<number, number>; total: number } {
  const counts: Record<number, number> = {};
  let total = 0;
  for (let size = 2; size <= montage.electrodes.length; size++) {
    const count = countDesignsOfSize(montage, size);
    if (count > 0) counts[size] = count;
    total += count;
  }
  return { counts, total };
}
