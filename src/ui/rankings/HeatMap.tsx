import type { ReactElement } from 'react';
import { bestFirst, type Ranking, standings } from '../../experiments/rankings/rankings.ts';
import type { Montage } from '../../scalp/montages.ts';
import { usePalette } from '../common/palette.ts';
import { electrodeRadius, headScaleOf, isDense, siteOf, VIEW_BOX } from '../head/geometry.ts';
import { HeadOutline } from '../head/HeadDiagram.tsx';
import { useNamer } from '../state/preferences.ts';

interface Props {
  title: string;
  montage: Montage;
  ranking: Ranking;
}

/** Colours go by rank, as the methods' own units cannot be compared. */
export function HeatMap({ title, montage, ranking }: Props): ReactElement {
  const palette = usePalette();
  const name = useNamer();
  const sites = montage.electrodes.map((electrode) => siteOf(montage, electrode));
  const radius = electrodeRadius(montage) * 0.92;
  const dense = isDense(montage);
  const order = bestFirst(ranking.electrodes);
  const [warmth, strength] = [ranking.electrodes, ranking.channels].map(standings);
  const label = `${title}, best first: ${order.map((electrode) => name(montage.electrodes[electrode])).join(', ')}`;
  return (
    <svg className="heat-map" viewBox={VIEW_BOX} role="img" aria-label={label}>
      <HeadOutline scale={headScaleOf(montage)} palette={palette} />
      {montage.channels.map(({ electrodes }, channel) => (
        <polyline
          key={channel}
          points={electrodes.map((end) => `${sites[end].x},${sites[end].y}`).join(' ')}
          stroke={palette.muted}
          strokeWidth={0.5 + 6 * strength[channel] ** 2}
        />
      ))}
      {montage.electrodes.map((electrode, i) => {
        const rank = 1 + ranking.electrodes.filter((other) => other > ranking.electrodes[i]).length;
        return (
          <g
            key={electrode}
            transform={`translate(${sites[i].x} ${sites[i].y})`}
            fill={palette.ink}
            textAnchor="middle"
          >
            <title>{`${name(electrode)}: rank ${rank} of ${order.length}`}</title>
            <circle r={radius} fill={palette.diverging(warmth[i])} stroke={palette.line} strokeWidth={0.7} />
            <text y={dense ? 0 : -3.5} dy="0.35em" fontSize={radius * 0.7} fontWeight={600}>
              {name(electrode)}
            </text>
            {!dense && (
              <text y={8} fontSize={radius * 0.6}>
                {rank}
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}

export function HeatKey({ montage }: { montage: Montage }): ReactElement {
  const { diverging } = usePalette();
  const stops = [0, 0.25, 0.5, 0.75, 1].map((share) => diverging(share));
  return (
    <p className="row wrap caption">
      Last
      <span className="heat-key" style={{ background: `linear-gradient(to right, ${stops.join()})` }} />
      First
      {montage.kind === 'bipolar' && (
        <span className="heat-note">
          A thicker line is a better channel. The forest and EEGNet rank channels, and an electrode takes the mean of
          its own.
        </span>
      )}
    </p>
  );
}
