import { type ReactElement, useEffect, useState } from 'react';
import type { SearchPath } from '../../experiments/searches/paths.ts';
import type { Study } from '../../study/study.ts';
import { CurveKey, linePath } from '../common/Chart.tsx';
import type { Palette } from '../common/palette.ts';
import { choose } from '../state/history.ts';
import { type Frame, MARGIN, pointAt } from './frame.ts';

const PATH_DASHES: Record<SearchPath['method'], string | undefined> = {
  SFS: undefined,
  SBS: '6 3',
  'NSGA-II': '1.5 3',
};

/** The searches' paths through a study, once they are wanted and worked out. */
export function useSearchPaths(study: Study, wanted: boolean): SearchPath[] {
  const [found, setFound] = useState<{ study: Study; paths: SearchPath[] } | null>(null);
  useEffect(() => {
    if (wanted)
      void import('../../experiments/searches/paths.ts').then(async ({ searchPaths }) =>
        setFound({ study, paths: await searchPaths(study) }),
      );
  }, [study, wanted]);
  return wanted && found?.study === study ? found.paths : [];
}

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
        const points = rows.map((row) => pointAt(frame, row)).filter(([x, y]) => !Number.isNaN(x + y));
        const d = linePath(points);
        return (
          <g key={method} fill="none" strokeLinejoin="round" data-path={method}>
            <path d={d} stroke={palette.surface} strokeWidth={4} strokeOpacity={0.7} />
            <path d={d} stroke={palette.ink} strokeWidth={1.5} strokeDasharray={PATH_DASHES[method]} />
            {points.map(([cx, cy], step) => (
              <circle key={step} {...{ cx, cy }} r={2.5} fill={palette.ink} />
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
          <CurveKey strokeDasharray={PATH_DASHES[method]} />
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
