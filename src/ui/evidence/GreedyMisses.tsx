import type { ReactElement } from 'react';
import { spaceOf, type Study } from '../../study/study.ts';
import { peersOf } from '../../tradeoff/distribution.ts';
import { Panel } from '../common/controls.tsx';
import { formatChange, formatCount } from '../common/format.ts';
import { WideTable } from '../common/Table.tsx';
import { useSearchPaths } from '../scatter/SearchPaths.tsx';
import { ViewLink } from '../shell/ViewLink.tsx';

export function GreedyMisses({ study }: { study: Study }): ReactElement {
  const paths = useSearchPaths(study, true);
  const space = spaceOf(study);
  const sizes = study.coverage
    .map(({ size }) => size)
    .filter((size) => size <= 10 && size % 2 === 0)
    .slice(0, 4);
  const describe = (rows: number[], size: number): string => {
    const row = rows.find((own) => space.sizes[own] === size);
    if (row === undefined) return '–';
    const better = [...peersOf(space, size)]
      .map((other) => space.auc[other] - space.auc[row])
      .filter((gain) => gain > 0);
    return better.length === 0
      ? 'the best'
      : `no. ${formatCount(better.length + 1)}, ${formatChange(-better.reduce((a, b) => Math.max(a, b)))}`;
  };
  return (
    <Panel title="What does a search miss?" className="card">
      <p className="muted">
        The same searches, run at once on the study’s own scores: where each one’s design stands among all of its size,
        and how far below the best.
      </p>
      {paths.length > 0 ? (
        <>
          <WideTable label="Places reached by each search">
            <thead>
              <tr>
                <th scope="col" className="text">
                  Search
                </th>
                <th scope="col">Designs seen</th>
                {sizes.map((size) => (
                  <th key={size} scope="col">
                    {size} electrodes
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {paths.map(({ method, rows, designsSeen }) => (
                <tr key={method}>
                  <th scope="row" className="text">
                    {method}
                  </th>
                  <td>{formatCount(designsSeen)}</td>
                  {sizes.map((size) => (
                    <td key={size}>{describe(rows, size)}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </WideTable>
          <p>
            <ViewLink to={{ view: 'design', paths: true, x: 'size', y: 'auc' }}>
              Draw their paths on the scatter
            </ViewLink>
          </p>
        </>
      ) : (
        <p className="caption">A search needs every design of several sizes in a row.</p>
      )}
    </Panel>
  );
}
