import { expect, test } from 'vitest';
import { recogniseSignal, recogniseSignals } from './signal-names.ts';

test.each([
  ['EEG FP1-REF', 'Fp1', 'REF'],
  ['EEG T3-LE', 'T7', 'LE'],
  ['Fc5.', 'FC5', ''],
  ['Cz..', 'Cz', ''],
  ['FP1-F7', 'Fp1-F7', ''],
  ['T8-P8-0', 'T8-P8', ''],
  ['EEG Fp1', 'Fp1', ''],
  ['EEG.AF3', 'AF3', ''],
  ['F7-CS2', 'F7', 'CS2'],
  ['Fp1-Avg', 'Fp1', 'AVG'],
  ['Fp1_ref', 'Fp1', 'REF'],
  ['01', 'O1', ''],
  ['T5 - 01', 'P7-O1', ''],
  ['EEG C3-EEG A2', 'C3-A2', ''],
  ['C3:M2', 'C3-M2', ''],
  ['C3-(A1+A2)', 'C3', 'A1+A2'],
  ['POL T3', 'T7', ''],
  ['BrainVision RDA_Fp1', 'Fp1', ''],
  ['1-C3', 'C3', ''],
  ['01 Fp1', 'Fp1', ''],
  ['01-A1', 'O1-A1', ''],
  ['Channel 2 (Fz)', 'Fz', ''],
  ['Fp1 [µV]', 'Fp1', ''],
  ['C4A1', 'C4-A1', ''],
  ['FzRef', 'Fz', 'REF'],
  ['ftt9h', 'FTT9h', ''],
])('%s is %s', (label, name, reference) => {
  expect(recogniseSignal(label)).toEqual({ name, reference });
});

test.each([
  '',
  '-',
  '--0',
  '.',
  'ECG',
  'EEG EKG1-REF',
  'EOG Fp1',
  'LOC-A2',
  'AF3 quality',
  'Cz-Cz',
  'POL $A1',
  'EEG 26-REF',
])('"%s" is no EEG signal', (label) => expect(recogniseSignal(label).name).toBeNull());

test('numbered amplifier inputs are not taken for electrodes', () => {
  const names = (labels) => recogniseSignals(labels.split(' ')).map(({ name }) => name);
  expect(names('A1 A2 A3 C3')).toEqual([null, null, null, null]);
  expect(names('01 02 03')).toEqual([null, null, null]);
  for (const inputs of ['C1 C2 C3 C4', 'C1 C2 C3 C4 C5 C6 C7', 'I1 O1 O2 A1 A2 A3', '01 02', '1-A1 1-A2 1-A3'])
    expect(names(inputs).filter(Boolean), inputs).toEqual([]);
  expect(names('Fp1 Cz C3 A1 A2 A3')).toEqual(['Fp1', 'Cz', 'C3', null, null, null]);
  expect(names('C3 C1 C2 C4')).toEqual(['C3', 'C1', 'C2', 'C4']);
  expect(names('T1 T2 T3 T4 T5 T6 Cz').slice(2)).toEqual(['T7', 'T8', 'P7', 'P8', 'Cz']);
  expect(names('A1 A2 C3 01')).toEqual(['A1', 'A2', 'C3', 'O1']);
});
