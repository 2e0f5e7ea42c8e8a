import type { ReactElement } from 'react';
import type { SearchPath } from '../../experiments/searches/paths.ts';
import type { Palette } from '../common/palette.ts';
import { choose } from '../state/history.ts';
import { type Frame, MARGIN } from './frame.ts';
import { PATH_DASHES } from './use-search-paths.ts';

export function PathMarks({
  frame,
  paths,
  palette,
}: {
  frame: Frame;
  paths: SearchPath[];
  palette: Palette;
}): ReactElement {
  return (
    <svg x={MARGIN.left} y={MARGIN.top} width={frame.width} height={frame.height}>
      {paths.map(({ method, rows }) => {
        const d = `M${rows.map((row) => `${frame.x.pixels[row].toFixed(1)} ${frame.y.pixels[row].toFixed(1)}`).join('L')}`;
        return (
          <g key={method} fill="none" strokeLinejoin="round" data-path={method}>
            <path d={d} stroke={palette.surface} strokeWidth={4} strokeOpacity={0.7} />
            <path d={d} stroke={palette.ink} strokeWidth={1.5} strokeDasharray={PATH_DASHES[method]} />
            {rows.map((row) => (
              <circle key={row} cx={frame.x.pixels[row]} cy={frame.y.pixels[row]} r={2.5} fill={palette.ink} />
            ))}
          </g>
        );
      })}
    </svg>
  );
}

export function PathLegend({ paths }: { paths: SearchPath[] }): ReactElement {
  return (
    <ul className="legend" aria-label="Search paths">
      {paths.map(({ method }) => (
        <li key={method}>
          {method}
          <svg width={24} height={16} aria-hidden>
            <path d="M0 8H24" className="curve" strokeDasharray={PATH_DASHES[method]} />
          </svg>
        </li>
      ))}
      <li>
        <button type="button" className="link" onClick={() => choose({ paths: false })}>
          Hide the searches
        </button>
      </li>
    </ul>
  );
}
