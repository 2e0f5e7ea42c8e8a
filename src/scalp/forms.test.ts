import { expect, test } from 'vitest';
import { deviceWithId } from './devices.ts';
import { electrodeNamed, ELECTRODES } from './electrodes.ts';
import { electrodesIn, fitsForm, FORMS } from './forms.ts';

const LEFT_10_10 = ELECTRODES.filter(
  ({ name, xCm }) => xCm <= 0 && /^(Fp|AF|F[CT]?|[CT]P?|PO?|[OIAM])[z\d]$/.test(name),
);

test.each([
  ['headband', 'Fpz Fp1 AF7 F7 FT7 T7 TP7 P7 PO7 Oz O1'],
  ['glasses', 'Fpz Fp1 AF7 AF9 F7 F9 FT7 FT9 T7 T9 TP9'],
  ['ear', 'FT9 T9 TP9 A1 M1'],
  ['headphones', 'FT7 FT9 Cz C1 C3 C5 T7 T9 TP7 TP9 A1 M1'],
])('of the 10-10 sites on the left and the midline, %s holds %s', (form, names) => {
  expect(
    LEFT_10_10.filter((site) => fitsForm(form, site))
      .map(({ name }) => name)
      .join(' '),
  ).toBe(names);
});

test('a cap holds all but the earlobes and the mastoids', () => {
  expect(ELECTRODES.filter((site) => !fitsForm('cap', site)).map(({ name }) => name)).toEqual(['A1', 'A2', 'M1', 'M2']);
});

test('Ceribell fits a headband, e-Glass fits glasses too, and Insight needs a cap', () => {
  const formsOf = (id) =>
    FORMS.filter((form) => deviceWithId(id).electrodes.every((name) => fitsForm(form, electrodeNamed(name))));
  expect(['ceribell', 'e-glass', 'insight'].map(formsOf)).toEqual([
    ['headband', 'cap'],
    ['headband', 'glasses', 'cap'],
    ['cap'],
  ]);
});

test('a site of the user’s own fits by its position, whatever its name', () => {
  const sites = [
    { ...electrodeNamed('TP9h'), name: 'L1' },
    { ...electrodeNamed('Cz'), name: 'T9' },
  ];
  expect(electrodesIn({ electrodes: ['L1', 'T9', 'T10'], sites }, 'ear')).toEqual(['L1', 'T10']);
});
