import { interpolateRgb } from 'd3-interpolate';
import type { ReactElement } from 'react';
import type { Form } from '../../scalp/forms.ts';
import type { Palette } from '../common/palette.ts';

/** A part of a wearable: a line of some width, or a closed shape if it has none. */
export type Part = readonly [path: string, width?: number];

/** The parts as one object with one outline, in greys that leave colour to the electrodes. */
export function FormParts({ parts, palette }: { parts: readonly Part[]; palette: Palette }): ReactElement {
  const layer = (colour: string, edge: number): ReactElement[] =>
    parts.map(([d, width = 0]) => (
      <path key={d} d={d} fill={width ? 'none' : colour} stroke={colour} strokeWidth={width + edge} />
    ));
  const greyAt = interpolateRgb(palette.surface, palette.muted);
  return (
    <g strokeLinecap="round" strokeLinejoin="round">
      {layer(greyAt(0.75), 1.6)}
      {layer(greyAt(0.15), 0)}
    </g>
  );
}

/** The parts of the right side, and their mirror images. Paths have absolute `x,y` pairs and no arcs. */
const bothSides = (...parts: Part[]): Part[] =>
  parts.flatMap(([path, width]): Part[] => [
    [path, width],
    [path.replace(/([\d.]+),/g, '-$1,'), width],
  ]);

const ring = (radius: number): string => `M0 ${-radius}a${radius} ${radius} 0 1 0 0.01 0z`;

const PARTS: Record<Form, Part[]> = {
  headband: [[ring(81), 21]],
  // The diagram unrolls the head, so the lenses lie flat beyond the brow.
  glasses: bothSides(
    ['M0,-81 C45,-81 81,-45 81,0', 12],
    ['M81,0 C81,16 86,26 94,31', 9],
    ['M0,-103 C5,-104 9,-104 12,-102', 2],
    ['M12,-102 C15,-111 20,-111 37,-105 C53,-99 57,-96 54,-88 C51,-79 46,-79 29,-85 C13,-91 9,-94 12,-102', 2],
  ),
  ear: bothSides(['M101,-30 C89,-22 88,22 99,35', 13]),
  headphones: bothSides(
    ['M0,0 L92,0', 21],
    ['M92,-40 C106,-40 114,-24 114,0 C114,24 106,40 92,40 C76,40 69,24 69,0 C69,-24 76,-40 92,-40Z'],
  ),
  cap: [[ring(97)]],
};

/** A wearable from above, to lie between the head's outline and the electrodes. */
export function FormOutline({ form, palette, scale }: { form: Form; palette: Palette; scale: number }): ReactElement {
  return (
    <g data-form={form} transform={`scale(${scale})`}>
      <FormParts parts={PARTS[form]} palette={palette} />
      {form === 'cap' && <circle r={93} fill="none" stroke={palette.line} strokeWidth={0.7} strokeDasharray="2.5 2" />}
    </g>
  );
}
