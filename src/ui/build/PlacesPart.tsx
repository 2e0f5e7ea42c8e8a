import { type ReactElement, useMemo } from 'react';
import { buildSheet, diameterMmOf, TEMPLATE_CM } from '../../tradeoff/build-sheet.ts';
import { NumberField } from '../common/fields.tsx';
import { Popover } from '../common/Popover.tsx';
import { Table } from '../common/Table.tsx';
import { CIRCUMFERENCE_CM } from '../state/choices.ts';
import { choose } from '../state/history.ts';
import { useNamer } from '../state/preferences.ts';
import type { Trade } from '../state/trade.ts';
import { Part } from './Part.tsx';

const TITLES = ['Site', 'x', 'y', 'z', 'End', 'Ear', 'Cz', 'Wire', 'via'];

const signed = (mm: number): string => `${mm}`.replace('-', '−');
const STARTS = { nasion: 'Nz', inion: 'Iz', left: 'L', right: 'R' };
const taped = ({ mm, from }: { mm: number; from: keyof typeof STARTS }): string => `${mm} ${STARTS[from]}`;

export function PlacesPart({
  trade,
  electrodes,
  ground,
}: {
  trade: Trade;
  electrodes: string[];
  ground: string;
}): ReactElement {
  const { montage } = trade.study;
  const { circumferenceCm } = trade.choices;
  const name = useNamer();
  const { sites, harnessMm } = useMemo(
    () => buildSheet([...electrodes, ground], montage, circumferenceCm),
    [electrodes, ground, montage, circumferenceCm],
  );
  const size = (
    <label className="row">
      Head
      <NumberField
        label="Head circumference (cm)"
        value={circumferenceCm}
        {...CIRCUMFERENCE_CM}
        onChange={(value) => choose({ circumferenceCm: value }, 'circumference')}
      />
      cm round
    </label>
  );
  const diameter = (
    <button type="button" className="term" data-fact="diameter">
      {Math.round(diameterMmOf(sites.slice(0, -1)))} mm
    </button>
  );
  return (
    <Part title="Places" basis="mm, on a scaled template" tools={size}>
      <p>
        Its diameter is{' '}
        <Popover label="Explanation" className="explanation" trigger={diameter}>
          The largest straight line between two electrodes on this head, without the ground. The Design view gives it
          for the template itself, which is {Math.round(TEMPLATE_CM)} cm round.
        </Popover>
        , with {harnessMm} mm of harness to an amplifier at {name(sites.find(({ wireVia }) => wireVia === null)!.name)}.
      </p>
      <Table
        caption="Places in millimetres"
        className="untitled"
        titles={TITLES}
        rows={sites.map((site) => [
          site.name === ground ? `${name(ground)}, ground` : name(site.name),
          ...[site.xMm, site.yMm, site.zMm].map(signed),
          ...[site.fromEnd, site.fromEar].map(taped),
          site.fromVertexMm,
          site.wireMm,
          site.wireVia === null ? '–' : name(site.wireVia),
        ])}
      />
      <p className="caption">
        x is right, y front and z up, from midway between the ear points. A tape runs from the nasion (Nz) or inion
        (Iz), the left (L) or right (R) ear point, and Cz. Wires have no slack.
      </p>
    </Part>
  );
}
