import { expect, test } from 'vitest';
import { montageNamed, symmetricMontage } from '../../scalp/montages.ts';
import { syntheticWindows } from '../../testing/synthetic.ts';
import { contrastHemispheres, mirrorPairsOf, withMirrorImages } from './hemisphere-contrast.ts';
import { tokensOfChannels } from '../window-set.ts';

const montage = symmetricMontage('test', ['C3', 'Cz', 'C4', 'O1', 'O2']);
const plain = syntheticWindows(montage, { inputs: 2 });
const contrasted = contrastHemispheres(plain, montage);

test('mirror pairs run from left to right, also among bipolar channels', () => {
  const named = (id) =>
    mirrorPairsOf(montageNamed(id)).map((pair) => pair.map((i) => montageNamed(id).channels[i].name).join(' '));
  expect(named('physionet-64')).toHaveLength(27);
  expect(named('openbmi-62')).toContain('TTP7h TPP8h');
  expect(named('double-banana-20')).toEqual(expect.arrayContaining(['C3-P3 C4-P4', 'C3-Cz Cz-C4']));
});

test("a pair's token stands for its channels only where both are present", () => {
  expect(tokensOfChannels(contrasted, [0, 1, 2, 3])).toEqual([1, 3, 5]);
  expect(tokensOfChannels(contrasted, [2, 3, 4])).toEqual([2, 6]);
});

test("centring removes a subject's offset, and reads no label", () => {
  const features = plain.features.map((x, i) => x + (plain.subjects[Math.floor(i / 10)] === 2 ? i % 10 : 0));
  const shifted = contrastHemispheres({ ...plain, features, labels: plain.labels.map(() => 0) }, montage);
  shifted.features.forEach((x, i) => expect(x).toBeCloseTo(contrasted.features[i], 4));
});

test('a mirror image is what swapped hemispheres would give, with the other label, and is never scored', () => {
  const mirror = [2, 1, 0, 4, 3];
  const features = plain.features.map((_, i) => plain.features[i - (i % 10) + 2 * mirror[(i % 10) >> 1] + (i % 2)]);
  const swapped = contrastHemispheres({ ...plain, features }, montage);
  const both = withMirrorImages(contrasted);
  const count = plain.labels.length;
  expect(both.features.subarray(swapped.features.length)).toEqual(swapped.features);
  expect(both.labels.subarray(count)).toEqual(plain.labels.map((label) => 1 - label));
  expect(both.subjects.subarray(count)).toEqual(plain.subjects);
  expect(both.scorable.subarray(count)).toEqual(new Uint8Array(count));
});
