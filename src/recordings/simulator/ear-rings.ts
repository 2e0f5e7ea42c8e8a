// Sites that have no 10-5 names, and the BIDS files that say where they are.
import { range } from 'd3-array';
import { tsvFormatRows } from 'd3-dsv';
import type { Electrode } from '../../scalp/electrodes.ts';
import { LANDMARKS, LEFT_EAR, pointOf, siteFromSide } from '../../scalp/head.ts';

const RING_RADIUS_CM = 3.2;

/** L1 to L8 and R1 to R8, each ring numbered from before the ear, over it, and round behind it. */
export function earRings(): Electrode[] {
  return ([-1, 1] as const).flatMap((side) =>
    range(8).map((step) => {
      const angle = (step * Math.PI) / 4;
      const [yCm, zCm] = [
        LEFT_EAR[1] + RING_RADIUS_CM * Math.cos(angle),
        LEFT_EAR[2] + RING_RADIUS_CM * Math.sin(angle),
      ];
      return siteFromSide(`${side < 0 ? 'L' : 'R'}${step + 1}`, side, yCm, zCm);
    }),
  );
}

/** The text of each file, by the end of its name. */
export function siteFiles(sites: readonly Electrode[]): Record<string, string> {
  const system = {
    EEGCoordinateSystem: 'Other',
    EEGCoordinateUnits: 'cm',
    EEGCoordinateSystemDescription: 'Simulated positions on a template head, in RAS orientation.',
    AnatomicalLandmarkCoordinates: { NAS: LANDMARKS.nasion, LPA: LANDMARKS.left, RPA: LANDMARKS.right },
    AnatomicalLandmarkCoordinateSystem: 'Other',
    AnatomicalLandmarkCoordinateUnits: 'cm',
    AnatomicalLandmarkCoordinateSystemDescription: 'That of the electrodes.',
  };
  const rows = [['name', 'x', 'y', 'z'], ...sites.map((site) => [site.name, ...pointOf(site).map(String)])];
  return { 'electrodes.tsv': `${tsvFormatRows(rows)}\n`, 'coordsystem.json': `${JSON.stringify(system, null, 2)}\n` };
}
