import { X } from 'lucide-react';
import { lazy, type ReactElement, Suspense, useCallback } from 'react';
import { ALPHA, unitsOf } from '../../study/provenance.ts';
import { differenceBetween } from '../../study/query/devices.ts';
import { morePeopleNeeded } from '../../study/query/more-people.ts';
import { scoreAt } from '../../study/query/scores.ts';
import { firstCohortOf, type Study } from '../../study/study.ts';
import { IconButton, Panel } from '../common/controls.tsx';
import { formatChange, formatChangeInterval, formatMeasure, formatScore } from '../common/format.ts';
import { usePalette } from '../common/palette.ts';
import { Popover } from '../common/Popover.tsx';
import { HeadDiagram } from '../head/HeadDiagram.tsx';
import { PIN_LETTERS } from '../scatter/Marks.tsx';
import { ViewLink } from '../shell/ViewLink.tsx';
import { useAnswer } from '../state/analysis.ts';
import { choose } from '../state/history.ts';
import { useNamer } from '../state/preferences.ts';
import { rowNamed, type Trade } from '../state/trade.ts';

const PinnedOneClass = lazy(() => import('../one-class/PinnedOneClass.tsx'));

interface DifferenceProps {
  study: Study;
  row: number;
  baseline: number;
}

function Difference({ study, row, baseline }: DifferenceProps): ReactElement {
  const { answer } = useAnswer(
    study,
    useCallback(
      async () => ({
        difference: differenceBetween(study, row, baseline)!,
        morePeople: morePeopleNeeded(study, scoreAt(study, row), scoreAt(study, baseline)),
      }),
      [study, row, baseline],
    ),
  );
  if (!answer) return <span className="muted">Loading…</span>;
  const { difference, morePeople } = answer;
  const verdict = difference.low > 0 ? 'Better than A' : difference.high < 0 ? 'Worse than A' : 'Could be chance';
  const { people } = unitsOf(study.provenance.protocol);
  return (
    <>
      <span className="muted" title="The paired difference in AUC from A has this 95% interval.">
        {formatChangeInterval(difference)}
      </span>
      <b
        className="verdict"
        title="This tests one pair. Ties allow for all designs of a size, so a tied one can lose here."
      >
        {verdict}
      </b>
      {morePeople && morePeople.more !== 0 && (
        <Popover
          label="What it would take"
          className="explanation"
          trigger={
            <button type="button" className="term muted">
              {morePeople.more === null
                ? `No practical number of ${people}`
                : `Perhaps ${Number(morePeople.more.toPrecision(1))} more ${people}`}
            </button>
          }
        >
          {morePeople.sentence}
        </Popover>
      )}
    </>
  );
}

/** The pinned designs side by side, each against the first. */
export function Comparison({ trade: { study, space, objectives, choices } }: { trade: Trade }): ReactElement {
  const palette = usePalette();
  const name = useNamer();
  const { pins } = choices;
  const { scores, montage } = study;
  const rows = pins.map((pin) => rowNamed(study, pin));
  const swap = pins.length > 1 && (
    <button type="button" className="link" onClick={() => choose({ pins: [...pins.slice(1), pins[0]] })}>
      Compare against B
    </button>
  );
  const tools = pins.length > 0 && (
    <div className="row pin-tools">
      {swap}
      {/* The method trains within each person, and a study in blocks is not split by people. */}
      {!study.provenance.protocol.unit && (
        <Popover
          label="One-class scoring"
          align="end"
          className="stack one-class-popover"
          trigger={
            <button type="button" className="link">
              Train on one class
            </button>
          }
        >
          <Suspense>
            <PinnedOneClass study={firstCohortOf(study)} pins={pins} />
          </Suspense>
        </Popover>
      )}
    </div>
  );
  return (
    <Panel title={study.validationScores ? 'Pinned, by test AUC' : 'Pinned'} className="comparison" tools={tools}>
      {pins.length === 0 && (
        <p className="caption empty">
          Pin designs to compare them.
          {study.provenance.task.id === ALPHA && (
            <ViewLink to={{ view: 'devices' }}>See the set-ups trained on one class</ViewLink>
          )}
        </p>
      )}
      {pins.length > 0 && (
        <ol>
          {pins.map((pin, index) => {
            const row = rows[index];
            const names = pin.map(name).join(' ');
            return (
              <li key={names}>
                <span className="pin-letter">{PIN_LETTERS[index]}</span>
                <IconButton
                  icon={X}
                  label={`Unpin ${names}`}
                  onClick={() => choose({ pins: pins.toSpliced(index, 1) })}
                />
                <button type="button" className="thumbnail" title={names} onClick={() => choose({ design: pin })}>
                  <HeadDiagram {...{ montage, palette }} electrodes={pin} size={58} />
                </button>
                {row < 0 && <span className="muted">Not scored here</span>}
                {row >= 0 && (
                  <>
                    <span>
                      <b>{formatScore(study, scores.auc[row])}</b>{' '}
                      {index > 0 && rows[0] >= 0 && formatChange(scores.auc[row] - scores.auc[rows[0]])}
                    </span>
                    <span className="muted">
                      {formatMeasure('diameter', space.comfort('diameter')[row])},{' '}
                      {formatMeasure('power', objectives.powerMw[row])}
                    </span>
                    {index === 0 && <span className="muted">The baseline</span>}
                    {index > 0 && rows[0] >= 0 && <Difference {...{ study, row }} baseline={rows[0]} />}
                  </>
                )}
              </li>
            );
          })}
        </ol>
      )}
    </Panel>
  );
}
