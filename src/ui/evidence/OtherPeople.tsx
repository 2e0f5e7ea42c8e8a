import { type ReactElement, useCallback, useMemo } from 'react';
import { unitsOf } from '../../study/provenance.ts';
import { cohortTables } from '../../study/query/cohorts.ts';
import { describeProtocol } from '../../study/query/describe.ts';
import type { Study } from '../../study/study.ts';
import { Chart } from '../common/Chart.tsx';
import { Checkbox } from '../common/controls.tsx';
import { ResultTables } from '../common/Table.tsx';
import { ViewLink } from '../shell/ViewLink.tsx';
import { useAnswer } from '../state/analysis.ts';
import { useChoices } from '../state/history.ts';
import { show } from './parts.tsx';

/** Of many sizes, the tables open on those of most wearables. */
const USUAL_SIZES = [2, 4, 6, 8];

export function OtherPeople({ study }: { study: Study }): ReactElement {
  const showAll = useChoices().shown.sizes === 'all';
  const [all, few] = useMemo(() => {
    const sizes = study.coverage.filter(({ scored }) => scored > 1).map(({ size }) => size);
    const usual = sizes.filter((size) => USUAL_SIZES.includes(size));
    return [sizes, sizes.length > USUAL_SIZES.length && usual.length > 0 ? usual : sizes];
  }, [study]);
  const sizes = showAll ? all : few;
  const { answer, latest } = useAnswer(
    study,
    useCallback(
      (remote) => Promise.all([remote.trustTables(sizes), Promise.all(sizes.map((size) => remote.replication(size)))]),
      [sizes],
    ),
  );
  if (!latest)
    return (
      <p className="muted" aria-busy>
        Resampling…
      </p>
    );
  const [tables, replications] = latest;
  const points = replications.filter((own) => own !== null);
  return (
    <>
      <p className="muted lead">
        {describeProtocol(study)} Resampling the {unitsOf(study.provenance.protocol).many} shows how much of the order
        is owed to who took part.
      </p>
      {few !== all && (
        <Checkbox checked={showAll} onChange={(on) => show('sizes', on ? 'all' : '')}>
          All sizes
        </Checkbox>
      )}
      <div className="figures" aria-busy={!answer}>
        {points.length > 0 && (
          <div className="figure">
            <Chart
              label="The agreement to expect with a fresh cohort, by electrode count"
              x={{
                domain: [points[0].size - 1, points.at(-1)!.size + 1],
                title: 'Electrodes',
                ticks: points.map(({ size }) => size),
                format: String,
              }}
              y={{ domain: [-1, 1], title: 'Agreement with a fresh cohort' }}
            >
              {({ x, y, path }) => (
                <>
                  <path className="curve dashed" d={path([x.domain()[0], 0], [x.domain()[1], 0])} />
                  {points.map(({ size, expected, low, high }) => (
                    <g key={size}>
                      <path className="range-bar" d={path([size, low], [size, high])} />
                      <circle className="range-dot" cx={x(size)} cy={y(expected)} r={4.5} />
                    </g>
                  ))}
                </>
              )}
            </Chart>
            <p className="caption">A bar is a 95% range. Where it crosses the dashed line, the order may be chance.</p>
          </div>
        )}
        <ResultTables tables={tables.slice(0, 1)} />
      </div>
      <ResultTables tables={tables.slice(1)} />
    </>
  );
}

export function OtherCohorts({ study }: { study: Study }): ReactElement {
  const tables = cohortTables(study);
  if (tables.length > 0) return <ResultTables tables={tables.toReversed()} />;
  return (
    <p className="lead">
      Make a study from the recordings of two places: choose one folder in{' '}
      <ViewLink to={{ view: 'new' }}>Your data</ViewLink>, and then add another cohort. Each is left out of training in
      turn, and scored by a model that has never seen its equipment or its people.
    </p>
  );
}
