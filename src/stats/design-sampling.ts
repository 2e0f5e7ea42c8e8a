import memoizeOne from 'memoize-one';
import { type Design, fullDesign, pairableWith, toDesign } from '../scalp/designs.ts';
import type { Montage } from '../scalp/montages.ts';
import { symmetricCountsByPairs, symmetricParts } from '../scalp/spaces.ts';
import { type Random, shuffled, weightedIndex } from './random.ts';

const pairableOf = memoizeOne((montage: Montage) => fullDesign(montage).map((own) => pairableWith(montage, own)));

/** One of the feasible designs of this size, each equally likely. The size must have some. */
export function drawDesign(random: Random, montage: Montage, size: number): Design {
  if (montage.kind === 'symmetric') {
    const { pairs, midline } = symmetricParts(montage);
    const pairCount = weightedIndex(random, symmetricCountsByPairs(montage, size));
    const chosenPairs = shuffled(random, pairs).slice(0, pairCount);
    return toDesign([...chosenPairs.flat(), ...shuffled(random, midline).slice(0, size - 2 * pairCount)]);
  }
  const all = fullDesign(montage);
  const pairable = pairableOf(montage);
  for (;;) {
    const drawn = shuffled(random, all).slice(0, size);
    if (drawn.every((electrode) => pairable[electrode].some((other) => drawn.includes(other)))) return toDesign(drawn);
  }
}
