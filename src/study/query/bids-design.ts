import type { Montage } from '../../scalp/montages.ts';
import { buildSheet } from '../../tradeoff/build-sheet.ts';
import { spreadsheetLines } from './spreadsheet.ts';

/** The first three columns are the ones that BIDS requires, in its order. */
export function channelsTsv(channels: readonly string[]): string {
  const rows = channels.map((name) => ({
    name,
    type: 'EEG',
    units: 'uV',
    reference: name.split('-')[1] ?? 'n/a',
  }));
  return [...spreadsheetLines(rows, '\t')].join('');
}

/** The places of the build sheet, in cm. */
export function electrodesTsv(montage: Montage, electrodes: readonly string[], circumferenceCm: number): string {
  const { sites } = buildSheet(electrodes, montage, circumferenceCm);
  const rows = sites.map(({ name, xMm, yMm, zMm }) => ({ name, x: xMm / 10, y: yMm / 10, z: zMm / 10 }));
  return [...spreadsheetLines(rows, '\t')].join('');
}

/** BIDS requires this beside `electrodes.tsv`. */
export const coordinateSystemOf = (circumferenceCm: number): Record<string, string> => ({
  EEGCoordinateSystem: 'Other',
  EEGCoordinateUnits: 'cm',
  EEGCoordinateSystemDescription: `Template positions, not measured ones: the standard 10-5 system (Oostenveld and Praamstra 2001), left and right averaged, with any other sites brought onto that head, scaled to a circumference of ${circumferenceCm} cm. From midway between the ear points, x is right, y is to the nasion and z is up.`,
});
