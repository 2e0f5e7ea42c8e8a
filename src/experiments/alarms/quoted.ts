import type { Rung } from './cnn-lstm/ladder.ts';

export const SHAH_SOURCE =
  'The last column is quoted from Shah et al. 2017, Optimizing channel selection for seizure detection: other recordings (TUSZ) and other sets of channels.';

/** Tables 1 and 2. The second gives no layers for the sets with ears, which are taken to have three. */
const ROWS: [size: number, ears: boolean, layers: number, percent: number, falseAlarmsPer24Hours: number][] = [
  [20, true, 3, 39.15, 22.83],
  [20, false, 3, 34.54, 49.25],
  [16, true, 3, 36.65, 37.33],
  [16, false, 3, 36.54, 53.99],
  [8, true, 3, 30.94, 283.18],
  [8, false, 3, 33.44, 38.19],
  [8, false, 2, 30.66, 28.57],
  [4, true, 3, 34.36, 58.15],
  [4, false, 3, 33.11, 325.54],
  [4, false, 1, 34.09, 332.15],
  [2, true, 3, 33.06, 47.53],
  [2, false, 3, 31.15, 308.74],
];

/** The paper's sensitivity and false alarms for a rung. */
export function quotedFor({ size, ears, layers }: Pick<Rung, 'size' | 'ears' | 'layers'>): string {
  const row = ROWS.find((own) => own[0] === size && own[1] === ears && own[2] === layers);
  return row ? `${row[3].toFixed(2)}%, ${row[4].toFixed(2)}` : '–';
}
