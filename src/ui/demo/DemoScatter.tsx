import { range } from 'd3-array';
import type { CSSProperties, ReactElement } from 'react';
import { rowHas } from '../../scalp/design-table.ts';
import { comfortColumn } from '../../tradeoff/measures.ts';
import { Chart } from '../common/Chart.tsx';
import { DEMO_DESIGNS, DEMO_MONTAGE } from './setup.ts';

const DIAMETERS_CM = comfortColumn(DEMO_MONTAGE, DEMO_DESIGNS, 'diameter');
const WIDEST_CM = Math.ceil(Math.max(...DIAMETERS_CM));
const GUESSING = 0.5;

interface Props {
  auc: Float32Array | undefined;
  focus: string | null;
  /** The design to name on the plot. */
  found?: { row: number; label: string };
}

/** Every design of the demo, which waits on the line of guessing until it has a score. */
export function DemoScatter({ auc, focus, found }: Props): ReactElement {
  const electrode = DEMO_MONTAGE.electrodes.indexOf(focus ?? '');
  const hasFocus = (row: number): boolean => electrode >= 0 && rowHas(DEMO_DESIGNS, row, electrode);
  return (
    <Chart
      label={`Simulated AUC against diameter for ${DEMO_DESIGNS.count} designs${auc ? '' : ', not scored yet'}`}
      x={{ domain: [0, WIDEST_CM], title: 'Diameter (cm)' }}
      y={{ domain: [0.3, 1], title: 'AUC (simulated)' }}
    >
      {({ x, y, path }) => {
        const place = (row: number): CSSProperties => ({
          translate: `${x(DIAMETERS_CM[row])}px ${y.clamp(true)(auc?.[row] ?? GUESSING)}px`,
        });
        return (
          <>
            <path className="guessing" d={path([0, GUESSING], [WIDEST_CM, GUESSING])} />
            <text x={x(0) + 2} y={y(GUESSING) - 6}>
              Guessing
            </text>
            {range(DEMO_DESIGNS.count).map((row) => (
              <circle key={row} r={3.5} className={hasFocus(row) ? 'moving with-focus' : 'moving'} style={place(row)} />
            ))}
            {found && (
              <g className="found" style={place(found.row)}>
                <circle r={7} />
                <text x={-12} dy="0.35em" textAnchor="end">
                  {found.label}
                </text>
              </g>
            )}
          </>
        );
      }}
    </Chart>
  );
}
