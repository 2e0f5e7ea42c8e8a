import { extent } from 'd3-array';
import type { ReactElement } from 'react';
import {
  deviceEstimateTables,
  ESTIMATE_METHOD,
  ESTIMATED_DEVICES,
  fidelityTable,
  gapTable,
} from '../../study/query/estimate-check.ts';
import { Chart } from '../common/Chart.tsx';
import { ResultTables } from '../common/Table.tsx';
import { Part } from './parts.tsx';

export function Estimates(): ReactElement {
  const [least, most] = extent(ESTIMATED_DEVICES.flatMap(({ estimatedAuc, trueAuc }) => [estimatedAuc!, trueAuc])) as [
    number,
    number,
  ];
  const domain: [number, number] = [least - 0.03, Math.min(1, most + 0.03)];
  return (
    <>
      <p className="muted lead">{ESTIMATE_METHOD}</p>
      <div className="figures estimate-figures">
        <div className="figure">
          <Chart
            label="Estimated against true AUC of the known devices"
            x={{ domain, title: 'True AUC' }}
            y={{ domain, title: 'Estimated AUC' }}
          >
            {({ x, y, path }) => (
              <>
                <path className="curve dashed" d={path([domain[0], domain[0]], [domain[1], domain[1]])} />
                {ESTIMATED_DEVICES.map(({ device, recordings, estimatedAuc, trueAuc }, index) => (
                  <circle key={index} className="estimate-dot" cx={x(trueAuc)} cy={y(estimatedAuc!)} r={4}>
                    <title>{`${device}, estimated (${recordings})`}</title>
                  </circle>
                ))}
              </>
            )}
          </Chart>
          <p className="caption">
            A ring is a device, estimated in one set of recordings. The dashed line is equality.
          </p>
        </div>
        <ResultTables tables={[gapTable()]} />
      </div>
      <Part title="Every known device">
        <div className="figures">
          {deviceEstimateTables().map((table) => (
            <ResultTables
              key={table.title}
              tables={[table]}
              className="device-estimates"
              rowProps={(row) => ({ className: table.rows[row][1].endsWith('estimated') ? 'of-estimate' : undefined })}
            />
          ))}
        </div>
      </Part>
      <ResultTables tables={[fidelityTable()]} />
    </>
  );
}
