import { type ReactElement, useCallback } from 'react';
import { AucCaption, CohortFacts, WearFacts } from '../common/facts.tsx';
import { formatAuc, formatAucInterval, formatCount, formatScore } from '../common/format.ts';
import { Term } from '../common/Term.tsx';
import { SETTLE_MILLISECONDS, useAnswer } from '../state/analysis.ts';
import { useNamer } from '../state/preferences.ts';
import type { Trade } from '../state/trade.ts';

/** Whether the data can tell the design from the best of its size. */
function Standing({ trade: { study, space, row } }: { trade: Trade }): ReactElement {
  const { answer } = useAnswer(
    study,
    useCallback((remote) => remote.standing(row), [row]),
    SETTLE_MILLISECONDS / 5,
  );
  const size = space.sizes[row];
  if (!answer) return <span aria-busy>…</span>;
  const { designs, tied, estimated, isTied } = answer;
  const count =
    tied === designs && !estimated
      ? `all ${formatCount(designs)}`
      : `${estimated ? 'about ' : ''}${formatCount(tied)} of ${formatCount(designs)}`;
  return (
    <span data-fact="standing">
      {designs === 1 ? (
        `The only scored design of ${size} electrodes`
      ) : !isTied ? (
        'Clearly below the best of its size'
      ) : tied === 1 && !estimated ? (
        `Clearly the best of ${formatCount(designs)} of its size`
      ) : (
        <>
          <Term of="tied">Tied</Term> for best of its size ({count} are)
        </>
      )}
      {study.validationScores && ' on validation'}
    </span>
  );
}

function WorstLossFact({ trade: { study, space, row } }: { trade: Trade }): ReactElement {
  const name = useNamer();
  const { auc, electrode } = space.worstLoss(row);
  return (
    <span data-fact="loose">
      <Term of="loose">One electrode lost</Term>:{' '}
      {electrode < 0 ? (
        'unknown'
      ) : (
        <>
          <b>{formatScore(study, auc)}</b> at worst ({name(study.montage.electrodes[electrode])})
          {study.validationScores && ' on validation'}
        </>
      )}
    </span>
  );
}

/** The chosen design's headline numbers. */
export function DesignFacts({ trade }: { trade: Trade }): ReactElement {
  const { study, space, row, objectives, choices } = trade;
  const comforts = [...new Set(['diameter', choices.comfort] as const)];
  return (
    <>
      <div className="headline">
        <div>
          <AucCaption study={study} />
          <strong>
            <data data-fact="auc" value={formatAuc(study.scores.auc[row])}>
              {formatScore(study, study.scores.auc[row])}
            </data>
          </strong>
        </div>
        <div className="caption">
          <span>
            <Term of="interval">95% interval</Term> <b>{formatAucInterval(study, row)}</b>
          </span>
          {study.validationScores && <span>Ranked by its validation AUC, {formatScore(study, space.auc[row])}</span>}
          <Standing trade={trade} />
          <WorstLossFact trade={trade} />
        </div>
      </div>
      <CohortFacts {...{ study, row }} />
      <WearFacts
        powerMw={objectives.powerMw[row]}
        battery={choices.battery}
        comforts={comforts.map((measure) => [measure, space.comfort(measure)[row]])}
      />
    </>
  );
}
