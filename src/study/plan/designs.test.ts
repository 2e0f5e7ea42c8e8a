import { expect, test } from 'vitest';
import { compareDesigns, designAt, findDesign, packDesigns } from '../../scalp/design-table.ts';
import { designNamed, fullDesign, isFeasible } from '../../scalp/designs.ts';
import { montageNamed, symmetricMontage } from '../../scalp/montages.ts';
import { neighboursOf } from '../../tradeoff/moves.ts';
import { describeSamples } from '../query/describe.ts';
import { chooseDesigns, listDesigns } from './designs.ts';

const dense = montageNamed('physionet-64');
const banana = montageNamed('double-banana-18');
const small = symmetricMontage('small', ['F7', 'Fz', 'F8', 'C3', 'Cz', 'C4', 'O1', 'O2']);

function listed(montage, options, seed = 1) {
  const choice = chooseDesigns(montage, options);
  const table = listDesigns(montage, choice, seed);
  const all = Array.from({ length: table.designs.count }, (_, row) => designAt(table.designs, row));
  return { ...choice, ...table, all, covered: all.filter((_, row) => !table.addedRows.includes(row)) };
}

test('explicit sizes give those sizes alone, and a small space is scored whole', () => {
  const { all, addedRows } = listed(dense, { sizes: [4] });
  expect([all.length, addedRows]).toEqual([1776, []]);
  expect(listed(banana, {}).all).toHaveLength(32_399);
});

test('a vast space gets its small designs, samples and the known devices, in order and once each', () => {
  const study = listed(dense, {});
  expect(Object.fromEntries(study.coverage.map(({ size, scored }) => [size, scored]))).toEqual({
    ...{ 2: 72, 3: 390, 4: 1776, 5: 7002 },
    ...{ 8: 1000, 10: 5000, 14: 1000, 19: 1000 },
  });
  expect(study.covered).toHaveLength(17_240);
  expect(study.all.every((design, i) => i === 0 || compareDesigns(study.all[i - 1], design) < 0)).toBe(true);
  expect(study.addedRows.at(-1)).toBe(findDesign(study.designs, fullDesign(dense)));
  expect(describeSamples(study, [4])).toEqual([]);
  expect(describeSamples(study, [10])[0]).toMatch(/10 electrodes are a uniform sample: 5,000 of 1,559,656/);
});

test('a sample follows its seed alone, whatever devices join it', () => {
  const options = { sizes: [2], sample: { sizes: [4], count: 900 } };
  const { all } = listed(dense, options);
  expect(all.every((design) => isFeasible(dense, design))).toBe(true);
  expect(listed(dense, { ...options, devices: [['F7', 'F8', 'T7', 'T8']] }).covered).toEqual(all);
  expect(listed(dense, options, 2).all).not.toEqual(all);
});

test('a sample is uniform, and one as large as its size is the whole of it', () => {
  const { covered } = listed(dense, { sizes: [2], sample: { sizes: [4], count: 900 } });
  const midlineOnly = covered.filter((own) => own.length === 4 && own.every((i) => dense.electrodes[i].endsWith('z')));
  // 210 of the 1,776 designs lie on the midline, so 106 are expected, give or take 7.
  expect(Math.abs(midlineOnly.length - 106)).toBeLessThan(25);
  expect(listed(dense, { sizes: [3], sample: { sizes: [2], count: 99 } }).coverage[0].scored).toBe(72);
});

test('an asymmetric device brings the full cap and exactly the moves that the viewer looks for', () => {
  const names = ['F7', 'C3', 'C4', 'Cz'];
  const device = designNamed(small, names);
  const subsets = Array.from({ length: 256 }, (_, bits) => fullDesign(small).filter((i) => (bits >> i) & 1));
  const designs = packDesigns(8, subsets.filter(({ length }) => length >= 2).sort(compareDesigns));
  const moves = neighboursOf({ montage: small, designs }, device).map(({ design }) => design);
  const study = listed(small, { sizes: [2], devices: [names] });
  expect(new Set(study.addedRows.map((row) => study.all[row].join()))).toEqual(
    new Set(
      [device, ...moves, fullDesign(small)].filter((own) => own.length > 2 || !isFeasible(small, own)).map(String),
    ),
  );
});

test('a bipolar space takes only feasible devices', () => {
  const devices = [
    ['F7', 'T7', 'F8', 'T8'],
    ['F7', 'O2'],
    ['AF3', 'T7'],
  ];
  const { all, addedRows } = listed(banana, { sizes: [2], devices });
  expect(addedRows.map((row) => all[row])).toContainEqual(designNamed(banana, devices[0]));
  expect(all.every((design) => isFeasible(banana, design))).toBe(true);
});

test('a sample of a size that has no designs is refused', () => {
  expect(() => chooseDesigns(small, { sample: { sizes: [10], count: 5 } })).toThrow(/no design of 10.*2-8/);
});
