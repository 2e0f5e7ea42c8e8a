import { expect, test } from 'vitest';
import { findDesign } from '../../scalp/design-table.ts';
import { designNamed } from '../../scalp/designs.ts';
import { chooseDesigns, listDesigns } from '../../study/plan/designs.ts';
import { DEMO_DESIGNS, DEMO_MONTAGE, DEMO_SIZES, describeFound } from './setup.ts';

test('the page lists the designs in the order in which the study scores them', () => {
  const { designs } = listDesigns(DEMO_MONTAGE, chooseDesigns(DEMO_MONTAGE, { sizes: DEMO_SIZES }), 1);
  expect(DEMO_DESIGNS).toEqual(designs);
});

test('the last sentence names the best pair, and owns up to a miss', () => {
  const auc = new Float32Array(DEMO_DESIGNS.count).fill(0.5);
  const score = (names, value) => (auc[findDesign(DEMO_DESIGNS, designNamed(DEMO_MONTAGE, names))] = value);
  score(['F7', 'T7'], 0.8);
  score(['F8', 'T8', 'P8'], 0.9);
  expect(describeFound(auc, 'T7')).toBe('You planted T7; the studio found F7-T7.');
  expect(describeFound(auc, 'P7')).toMatch(/^You planted P7; the studio chose F7-T7, and missed by [56] cm\.$/);
});
