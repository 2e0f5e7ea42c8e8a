import { type Montage, siteOf } from '../../scalp/montages.ts';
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

export function electrodesTsv(montage: Montage, electrodes: readonly string[]): string {
  const rows = electrodes
    .map((name) => siteOf(montage, name))
    .map(({ name, xCm, yCm, zCm }) => ({ name, x: xCm, y: yCm, z: zCm }));
  return [...spreadsheetLines(rows, '\t')].join('');
}

/** BIDS requires this beside `electrodes.tsv`. */
export const COORDINATE_SYSTEM = {
  EEGCoordinateSystem: 'Other',
  EEGCoordinateUnits: 'cm',
  EEGCoordinateSystemDescription:
    'Template positions, not measured ones: the standard 10-5 system (Oostenveld and Praamstra 2001), left and right averaged, with any other sites brought onto that head. x is right, y is front and z is up.',
};
