import { pairs, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { earRings } from '../recordings/simulator/ear-rings.ts';
import { electrodeNamed } from '../scalp/electrodes.ts';
import { electrodesIn } from '../scalp/forms.ts';
import { symmetricMontage } from '../scalp/montages.ts';
import { comfortOf } from './comfort.ts';
import { buildSheet, diameterMmOf, groundFor, TEMPLATE_CM } from './build-sheet.ts';

const sheetOf = (names, circumferenceCm = 56, montage = {}) => buildSheet(names.split(' '), montage, circumferenceCm);
const expectWithin = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

test('a harness from Fpz to Oz by way of the headband’s ring is half the circumference', () => {
  for (const circumferenceCm of [35, 56, 62])
    expectWithin(sheetOf('Fpz Fp1 F7 T7 P7 O1 Oz', circumferenceCm).harnessMm, 5 * circumferenceCm, 0.02);
});

test('tape lengths keep the shares that define the 10-20 system', () => {
  const [Fpz, Fz, Cz, Pz, C3, T8] = sheetOf('Fpz Fz Cz Pz C3 T8').sites;
  const [along, across] = [Fz.fromEnd.mm + Fz.fromVertexMm + Pz.fromVertexMm + Pz.fromEnd.mm, 2 * Cz.fromEar.mm];
  const shares = [
    Fpz.fromEnd.mm / along,
    Fz.fromEnd.mm / along,
    Pz.fromEnd.mm / along,
    C3.fromEar.mm / across,
    T8.fromEar.mm / across,
  ];
  expect(shares).toEqual([0.1, 0.3, 0.3, 0.3, 0.1].map((share) => expect.closeTo(share, 1.7)));
  expect([Fz.fromEnd.from, Pz.fromEnd.from, C3.fromEar.from, T8.fromEar.from]).toEqual([
    'nasion',
    'inion',
    'left',
    'right',
  ]);
  // Against straight lines between the closely spaced sites of the same arc, in the sheet's own coordinates.
  const arc = sheetOf('Cz C1h C1 C3h C3').sites;
  expectWithin(
    C3.fromVertexMm,
    sum(pairs(arc, (a, b) => Math.hypot(a.xMm - b.xMm, a.yMm - b.yMm, a.zMm - b.zMm))),
    0.02,
  );
});

test('each wire is as long as its way to the amplifier, which sits in the middle', () => {
  const {
    sites: [F7, T7, P7],
    harnessMm,
  } = sheetOf('F7 T7 P7');
  expect([F7.wireVia, T7.wireVia, P7.wireVia, T7.wireMm]).toEqual(['T7', null, 'T7', 0]);
  expectWithin(F7.wireMm + P7.wireMm, harnessMm, 0.01);
});

test('the ground is a free site that the wearable can hold', () => {
  const groundOf = (names, form = null) => groundFor(names.split(' '), {}, form);
  expect(groundOf('F7 F8 T7 T8')).toBe('Fpz');
  expect([groundOf('T7 P7'), groundOf('T7 P7', 'headband')]).toEqual(['M1', 'Fpz']);
  expect(groundOf('Fpz F7 T7', 'glasses')).toBe('Fp1');
  expect(groundOf('C4 T8', 'headphones')).toBe('M2');
  expect(groundOf('FT9 T9', 'ear')).toBe('M1');
});

test('the diameter is the ranking’s on the template head, and shrinks with the head', () => {
  const templateMm = 10 * comfortOf(['F7', 'F8', 'T7', 'T8'], 'diameter');
  for (const share of [1, 0.7])
    expectWithin(diameterMmOf(sheetOf('F7 F8 T7 T8', share * TEMPLATE_CM).sites), share * templateMm, 0.01);
});

test('a site of the user’s own is measured by its position, even far from the scalp', () => {
  const sites = [
    { ...electrodeNamed('TP9'), name: 'L1' },
    { ...electrodeNamed('M1'), name: 'Neck', zCm: -15 },
  ];
  const [own, neck] = sheetOf('L1 Neck', 56, { sites }).sites;
  expect(own).toEqual({ ...sheetOf('TP9').sites[0], name: 'L1' });
  expectWithin(neck.wireMm, own.zMm - neck.zMm, 0.05);
});

test('a ring round each ear fits behind the ear, and its sites are within reach of the ear points', () => {
  const montage = symmetricMontage(
    'rings',
    earRings().map(({ name }) => name),
    earRings(),
  );
  expect(electrodesIn(montage, 'ear')).toEqual(montage.electrodes);
  const { sites } = buildSheet(montage.electrodes, montage, 56);
  expect(sites.map(({ fromEar }) => [fromEar.from[0].toUpperCase(), fromEar.mm < 50])).toEqual(
    montage.electrodes.map((name) => [name[0], true]),
  );
});
