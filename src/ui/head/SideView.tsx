import { group } from 'd3-array';
import type { ReactElement } from 'react';
import { type Form, FORM_NAMES } from '../../scalp/forms.ts';
import { type Montage, siteOf } from '../../scalp/montages.ts';
import type { Palette } from '../common/palette.ts';
import type { Namer } from '../state/preferences.ts';
import { FormParts, type Part } from './FormOutline.tsx';

// The drawing is in the template's millimetres, facing left, so a site needs no projection but the loss of its x.
const HEAD =
  'M-22 186C-24 176 -27 166 -33 158C-44 156 -58 160 -70 159C-84 158 -91 150 -90 139C-89 133 -87 129 -89 125' +
  'C-94 122 -96 117 -91 112C-97 109 -98 105 -95 101C-93 98 -93 95 -94 92C-102 90 -111 87 -109 79C-105 68 -93 54 -88 41' +
  'C-87 34 -92 28 -92 20C-92 -5 -90 -24 -80 -43C-63 -78 -28 -103 14 -104C62 -106 100 -80 114 -36' +
  'C122 -10 123 16 113 42C104 66 86 84 82 112C80 136 84 162 94 186';
const EAR = 'M19 38C18 26 27 20 35 22C46 25 48 40 43 53C40 61 35 66 33 72C30 80 20 79 19 70';
const FEATURES = [
  'M25 38C26 29 36 27 38 36C40 44 36 52 31 57C27 59 25 55 26 50',
  'M-76 46C-71 50 -63 50 -57 46',
  'M-91 112L-79 113',
  'M-33 158C-12 152 6 138 13 116',
].join('');

const PARTS: Record<Form, Part[]> = {
  headband: [['M-92 -8C-30 2 50 -4 119 -24C122 -14 122 -6 122 2C50 20 -30 26 -93 18C-94 10 -93 0 -92 -8Z']],
  glasses: [
    ['M-93 29C-101 29 -103 38 -102 48C-101 59 -97 66 -91 66C-85 66 -83 56 -83 46C-83 36 -85 29 -93 29Z', 2.5],
    ['M-86 30C-70 16 -24 12 20 12C42 12 53 28 54 52', 8],
    ['M-91 28L-88 8', 5],
  ],
  ear: [['M8 40C6 18 22 9 36 11C56 14 61 38 55 58C52 68 48 74 44 78', 12]],
  headphones: [
    ['M22 4C18 -30 12 -70 10 -101', 20],
    ['M25 -2C50 -2 64 20 64 45C64 72 50 92 27 92C2 92 -13 70 -13 44C-13 18 2 -2 25 -2Z'],
  ],
  cap: [
    [
      'M-93 18C-93 -5 -91 -25 -81 -44C-64 -79 -28 -105 14 -106C63 -108 102 -81 116 -37C124 -10 125 16 114 43C96 52 72 58 56 56C58 30 48 15 34 15C20 15 12 26 10 50C-14 54 -34 50 -44 40C-54 24 -72 18 -93 18Z',
    ],
  ],
};

interface Props {
  form: Form;
  montage: Pick<Montage, 'sites'>;
  electrodes: readonly string[];
  palette: Palette;
  name: Namer;
  width: number;
}

/** The head from the left, wearing a form. A site on the far side shows as a ring, unless a near one covers it. */
export function SideView({ form, montage, electrodes, palette, name, width }: Props): ReactElement {
  const sites = electrodes.map((electrode) => siteOf(montage, electrode)).sort((a, b) => b.xCm - a.xCm);
  const places = group(sites, ({ yCm, zCm }) => `translate(${Math.round(-10 * yCm)} ${Math.round(-10 * zCm)})`);
  const strokeWidth = Math.max(1.2, 260 / width);
  return (
    <svg
      className="side-view"
      viewBox="-122 -120 260 306"
      width={width}
      height={(width * 306) / 260}
      role="img"
      aria-label={`${FORM_NAMES[form]}, from the left: ${electrodes.map(name).join(', ') || 'no electrodes'}`}
    >
      <g
        fill={palette.surface}
        stroke={palette.line}
        strokeWidth={strokeWidth}
        strokeLinecap="round"
        strokeLinejoin="round"
      >
        <path d={HEAD} />
        <path d={EAR} />
        <path d={FEATURES} fill="none" />
      </g>
      <FormParts parts={PARTS[form]} palette={palette} />
      {[...places].map(([transform, here]) => {
        const near = here.some(({ xCm }) => xCm <= 0);
        return (
          <circle
            key={transform}
            transform={transform}
            r={near ? 9 : 7}
            fill={near ? palette.accent : palette.surface}
            stroke={near ? palette.surface : palette.accent}
            strokeWidth={2.5}
          >
            <title>
              {here
                .map((site) => name(site.name))
                .reverse()
                .join(', ')}
            </title>
          </circle>
        );
      })}
    </svg>
  );
}
