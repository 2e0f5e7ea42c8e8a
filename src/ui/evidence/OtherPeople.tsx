import { type ReactElement, useCallback, useMemo } from 'react';
import { cohortTables } from '../../study/query/cohorts.ts';
import { describeProtocol } from '../../study/query/describe.ts';
import type { Study } from '../../study/study.ts';
import { Checkbox } from '../common/controls.tsx';
import { ResultTables } from '../common/Table.tsx';
import { ViewLink } from '../shell/ViewLink.tsx';
import { useAnswer } from '../state/analysis.ts';
import { useChoices } from '../state/history.ts';
import { usePreferences } from '../state/preferences.ts';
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
  const oldNames = usePreferences(({ oldNames }) => oldNames);
  const { answer, latest } = useAnswer(
    study,
    useCallback((remote) => remote.trust(sizes, oldNames), [sizes, oldNames]),
  );
  if (!latest)
    return (
      <p className="muted" aria-busy>
        Resampling…
      </p>
    );
  return (
    <>
      <p className="muted lead">
        {describeProtocol(study)}
        {latest.tests.length > 0 &&
          ' The answer rests on the tests beside it, which allow for the noise of training and the number of comparisons. A claim needs a bar that is clear of the dashed line.'}
      </p>
      {few !== all && (
        <Checkbox checked={showAll} onChange={(on) => show('sizes', on ? 'all' : '')}>
          All sizes
        </Checkbox>
      )}
      <div className="stack" aria-busy={!answer}>
        <ResultTables tables={latest.tables} />
      </div>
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
