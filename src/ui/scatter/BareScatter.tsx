import type { ReactElement } from 'react';
import type { ScoredSpace } from '../../tradeoff/measures.ts';
import { usePalette } from '../common/palette.ts';
import type { Size } from '../common/use-size.ts';
import { DEFAULT_CHOICES } from '../state/choices.ts';
import { Backdrop } from './Backdrop.tsx';
import { crowdOf } from './crowd.ts';
import { CrowdCanvas } from './CrowdCanvas.tsx';
import { extentsOf, frameOf } from './frame.ts';

interface Props {
  space: ScoredSpace;
  aucTitle: string;
  size: Size;
}

/** The designs scored so far, for a `.plot` of this size. One without a score has no place, so it is not drawn. */
export function BareScatter({ space, aucTitle, size }: Props): ReactElement | null {
  const palette = usePalette();
  const rows = Uint32Array.from(space.auc.keys()).filter((row) => !Number.isNaN(space.auc[row]));
  if (rows.length === 0 || size.width === 0) return null;
  const frame = frameOf(space, DEFAULT_CHOICES, extentsOf(space, DEFAULT_CHOICES, rows), size);
  return (
    <>
      <svg
        {...size}
        role="img"
        aria-label={`${aucTitle} against diameter for the ${rows.length} designs scored so far`}
      >
        <Backdrop {...{ frame, palette, aucTitle }} />
      </svg>
      <CrowdCanvas frame={frame} dots={crowdOf(frame, rows)} colourOf={palette.crowd} />
    </>
  );
}
