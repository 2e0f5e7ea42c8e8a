import { type Bin, bin, extent, max } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import memoizeOne from 'memoize-one';
import { type ReactElement, useMemo } from 'react';
import type { DeviceScore } from '../../study/query/device-report.ts';
import { describeStanding } from '../../study/query/trust.ts';
import { spaceOf, type Study } from '../../study/study.ts';
import { peersOf } from '../../tradeoff/distribution.ts';
import { Axes, ticksOn } from '../common/Chart.tsx';
import { formatCount } from '../common/format.ts';

const [WIDTH, HEIGHT] = [360, 40];
const BINS = 48;

const rangeOf = memoizeOne((auc: Float32Array) => extent(auc) as [number, number]);

function histogramOf(study: Study, size: number): Bin<number, number>[] {
  const { auc } = study.scores;
  const [least, most] = rangeOf(auc);
  const edges = Array.from({ length: BINS - 1 }, (_, i) => least + ((i + 1) * (most - least)) / BINS);
  return bin().domain([least, most]).thresholds(edges)(
    Float32Array.from(peersOf(spaceOf(study), size), (row) => auc[row]),
  );
}

/** The percentile is given only where it is clearly off the middle. */
function describePlace(score: DeviceScore, size: number): string {
  const { percentileInterval: range, percentileSupported, tiedWithBest, shortfallHigh, peers, peersAreSample } = score;
  const all = `${peersAreSample ? 'a sample of' : 'all'} ${formatCount(peers)} layouts of ${size} electrodes`;
  const standing = describeStanding({ tiedWithBest: tiedWithBest!, shortfallHigh }, all);
  if (!range || !percentileSupported) return standing;
  return `${standing}; above ${Math.floor(100 * range.low)}–${Math.ceil(100 * range.high)}% of them`;
}

interface Props {
  study: Study;
  row: number;
  /** Missing while it is worked out. */
  score?: DeviceScore | null;
}

/** A device among all designs of its size (Amirshahi et al. 2024, figure 6). All cards share one scale. */
export function Distribution({ study, row, score }: Props): ReactElement {
  const size = spaceOf(study).sizes[row];
  const x = scaleLinear(rangeOf(study.scores.auc), [12, WIDTH - 12]);
  const bins = useMemo(() => histogramOf(study, size), [study, size]);
  if (score?.percentile === null)
    return <p className="caption">There is no other scored layout of {size} electrodes to set it among.</p>;
  const y = scaleLinear([0, max(bins, ({ length }) => length)!], [0, HEIGHT - 6]);
  return (
    <div className="distribution">
      <p className="caption" aria-busy={!score}>
        {score ? describePlace(score, size) : '…'}
      </p>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT + 13}`} role="img" aria-label="Histogram of their AUCs">
        {bins.map(({ x0, x1, length }, index) => {
          const height = length > 0 ? Math.max(1, y(length)) : 0;
          return (
            <rect key={index} x={x(x0!)} width={Math.max(0, x(x1!) - x(x0!) - 1)} y={HEIGHT - height} height={height} />
          );
        })}
        <Axes
          area={{ left: 0, right: WIDTH, top: 0, bottom: HEIGHT }}
          x={ticksOn(x, 6)}
          y={[{ pixel: HEIGHT, label: '' }]}
          gap={2}
        />
        <path
          className="marker"
          transform={`translate(${x(study.scores.auc[row])} ${HEIGHT})`}
          d="M0 0v-35l-3.5 -4.5h7l-3.5 4.5"
        />
      </svg>
    </div>
  );
}
