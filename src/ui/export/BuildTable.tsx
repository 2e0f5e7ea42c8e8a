import { type ReactElement, useMemo } from 'react';
import type { Montage } from '../../scalp/montages.ts';
import { buildSheet } from '../../tradeoff/build-sheet.ts';
import { useNamer } from '../state/preferences.ts';

interface Props {
  electrodes: readonly string[];
  channels: readonly string[];
  montage: Pick<Montage, 'sites' | 'chargesReference'>;
  circumferenceCm: number;
}

/** More sites than this go in two tables side by side. */
const MOST_IN_ONE_TABLE = 4;
const TITLES = ['Site', 'x', 'y', 'z', 'End', 'Ear', 'Cz', 'Wire', 'via'];

const signed = (mm: number): string => `${mm}`.replace('-', '−');

/** The part of the report from which a device is built. The layout need not be one that the study scored. */
export function BuildTable({ electrodes, channels, montage, circumferenceCm }: Props): ReactElement {
  const name = useNamer();
  const { sites, harnessMm, stillNeeded } = useMemo(
    () => buildSheet(electrodes, channels, montage, circumferenceCm),
    [electrodes, channels, montage, circumferenceCm],
  );
  const half = Math.ceil(sites.length / 2);
  const tables = sites.length > MOST_IN_ONE_TABLE ? [sites.slice(0, half), sites.slice(half)] : [sites];
  const amplifier = name(sites.find(({ wireVia }) => wireVia === null)!.name);
  return (
    <section className="build">
      <h3>To build it: millimetres on a head of {circumferenceCm} cm</h3>
      <div className="build-tables">
        {tables.map((rows) => (
          <table key={rows[0].name} className="data">
            <thead>
              <tr>
                {TITLES.map((title) => (
                  <th key={title} scope="col" className={title === 'Site' ? 'text' : undefined}>
                    {title}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((site) => (
                <tr key={site.name}>
                  <th scope="row" className="text">
                    {name(site.name)}
                  </th>
                  {[
                    ...[site.xMm, site.yMm, site.zMm].map(signed),
                    `${site.fromEnd.mm} ${site.fromEnd.from[0].toUpperCase()}`,
                    `${site.fromEar.mm} ${site.fromEar.from[0].toUpperCase()}`,
                    site.fromVertexMm,
                    site.wireMm,
                    site.wireVia === null ? '–' : name(site.wireVia),
                  ].map((cell, column) => (
                    <td key={column}>{cell}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        ))}
      </div>
      <p className="caption">
        x is right, y front and z up, from midway between the ear points. Tape lengths run over the scalp from the
        nearer end of the head, nasion (N) or inion (I), from the point in front of the left (L) or right (R) ear, and
        from Cz. They are a scaled template’s, so check them on the wearer. Wires run to an amplifier at {amplifier}{' '}
        along {harnessMm} mm of harness, with no slack.
      </p>
      <p className="caption" data-fact="still-needed">
        {stillNeeded.map(({ role, why }) => (
          <span key={role}>
            <b>Still needed: a {role} electrode.</b> {why}{' '}
          </span>
        ))}
        {stillNeeded.length === 1
          ? 'Each bipolar channel takes one differential input and needs no reference. The power and diameter leave the ground out.'
          : montage.chargesReference
            ? 'Power by electrode counts the reference and not the ground. The diameter leaves both out.'
            : 'The power and diameter leave both out.'}
      </p>
    </section>
  );
}
