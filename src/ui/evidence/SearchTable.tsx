import { groups } from 'd3-array';
import type { ReactElement, ReactNode } from 'react';
import { QUOTED } from '../../experiments/quoted.ts';
import { searchesExperiment } from '../../experiments/searches/experiments.ts';
import { SEARCH_SETTINGS, type Searches, SEARCHES, searchTitle } from '../../experiments/searches/results.ts';
import { unitsOf } from '../../study/provenance.ts';
import type { Study } from '../../study/study.ts';
import { formatAuc, formatChangeInterval, formatDuration, formatInterval, plural } from '../common/format.ts';
import { Table } from '../common/Table.tsx';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { useStudy } from '../state/studies.ts';
import { GreedyMisses } from './GreedyMisses.tsx';
import { Aside, Running } from './parts.tsx';

interface GridProps<Cell> {
  caption: string;
  cells: readonly Cell[];
  children(cell: Cell): ReactNode;
}

function MethodGrid<Cell extends { method: string; size: number }>({
  caption,
  cells,
  children,
}: GridProps<Cell>): ReactElement {
  const methods = groups(cells, ({ method }) => method);
  return (
    <Table
      caption={caption}
      className="methods"
      titles={['Method', ...new Set(cells.map(({ size }) => `${size} electrodes`))]}
      rows={methods.map(([method, own]) => [searchTitle(method), ...own.map(children)])}
      classOf={() => 'text'}
      rowProps={(row) => ({ className: methods[row][0] === 'FETCH' ? 'own' : undefined })}
    />
  );
}

function MeasuredCell({ auc, difference, models, seconds, extrapolated }: Searches['cells'][number]): ReactElement {
  const verdict = difference && (difference.low > 0 ? 'above FETCH' : difference.high < 0 ? 'below FETCH' : null);
  return (
    <>
      {auc ? (
        formatInterval(auc)
      ) : (
        <span className="muted">{extrapolated ? 'not run' : 'found none of this size'}</span>
      )}{' '}
      {difference && verdict && (
        <span className="badge" title={formatChangeInterval(difference)}>
          {formatAuc(Math.abs(difference.value))} {verdict}
        </span>
      )}
      <span className="caption">
        {plural(models, 'model')}, {formatDuration(seconds)}
        {extrapolated && ', extrapolated'}
      </span>
    </>
  );
}

export function SearchTable({ study }: { study: Study }): ReactElement {
  const searches = SEARCHES.of(study);
  const whole = useStudy()!;
  const run = (
    <Running isDone={searches !== null}>
      <RunExperiment study={study} experiment={searchesExperiment}>
        Run the searches
      </RunExperiment>
    </Running>
  );
  const { picks, randomDesigns } = SEARCH_SETTINGS;
  const { many } = unitsOf(study.provenance.protocol);
  return (
    <>
      <p className="muted lead">
        Each method picks its top {picks} on validation {many}, and these are retrained and scored on test {many}. The
        random search tries {randomDesigns} designs. FETCH, the method of this study, trains one model for all.
      </p>
      {searches && (
        <>
          <MethodGrid
            caption={`${study.provenance.data.simulated ? 'Simulated' : 'Measured here'}: mean test AUC with its 95% interval, over ${plural(searches.splits, 'split')}`}
            cells={searches.cells}
          >
            {(cell) => <MeasuredCell {...cell} />}
          </MethodGrid>
          <p className="caption">
            A method is marked where its paired 95% interval against FETCH excludes zero; among so many, one such mark
            can be chance. Models and time are for one split on one core, by the clock. FETCH’s one model serves all
            sizes.
          </p>
        </>
      )}
      {!searches && run}
      <GreedyMisses study={whole} />
      <Aside name="published" title="The published table, from other recordings">
        <MethodGrid caption={QUOTED.source} cells={QUOTED.searches}>
          {({ auc, margin, hours, extrapolated }) =>
            `${auc === null || margin === null ? 'not run' : `${formatAuc(auc)} ± ${formatAuc(margin)}`}, ${hours} h${extrapolated ? ', extrapolated' : ''}`
          }
        </MethodGrid>
      </Aside>
      {searches && run}
    </>
  );
}
