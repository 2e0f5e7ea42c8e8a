import type { ReactElement } from 'react';
import { searchTitle } from '../../experiments/searches/results.ts';
import { spaceOf, type Study } from '../../study/study.ts';
import { peersOf } from '../../tradeoff/distribution.ts';
import { formatAuc, formatCount } from '../common/format.ts';
import { Table } from '../common/Table.tsx';
import { useSearchPaths } from '../scatter/SearchPaths.tsx';
import { ViewLink } from '../shell/ViewLink.tsx';
import { Part } from './parts.tsx';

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
      : `no. ${formatCount(better.length + 1)}, ${formatAuc(better.reduce((a, b) => Math.max(a, b)))} below`;
  };
  return (
    <Part title="What does a search miss?">
      <p className="muted">
        The same searches, run at once on the whole study’s own scores: where each one’s design stands among all of its
        size, and how far below the best.
      </p>
      {paths.length > 0 ? (
        <>
          <Table
            caption="Places reached by each search"
            className="untitled"
            titles={['Search', 'Designs seen', ...sizes.map((size) => `${size} electrodes`)]}
            rows={paths.map(({ method, rows, designsSeen }) => [
              searchTitle(method),
              formatCount(designsSeen),
              ...sizes.map((size) => describe(rows, size)),
            ])}
          />
          <p>
            <ViewLink to={{ view: 'design', paths: true, x: 'size', y: 'auc' }}>
              Draw their paths on the scatter
            </ViewLink>
          </p>
        </>
      ) : (
        <p className="caption">A search needs every design of several sizes in a row.</p>
      )}
    </Part>
  );
}
