import type { ReactElement } from 'react';
import { percentileOf } from '../../tradeoff/distribution.ts';
import { AucCaption, WearFacts } from '../common/facts.tsx';
import { formatAuc, formatAucInterval, formatCount } from '../common/format.ts';
import { Term } from '../common/Term.tsx';
import type { Trade } from '../state/trade.ts';

function describePlace({ study, space, row }: Trade): string {
  const size = space.sizes[row];
  const { scored = 0, feasible = 0 } = study.coverage.find((each) => each.size === size) ?? {};
  const percentile = percentileOf(space, row);
  if (percentile === null)
    return feasible === 1
      ? `The only design of ${size} electrodes`
      : `Too few designs of ${size} electrodes were scored to rank it`;
  const peers = `${scored < feasible ? 'a sample of' : 'the'} ${formatCount(scored)} of its size`;
  return percentile === 1 ? `The best of ${peers}` : `Above ${Math.floor(100 * percentile)}% of ${peers}`;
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
          <strong data-fact="auc">{formatAuc(study.scores.auc[row])}</strong>
        </div>
        <div className="caption">
          <span>
            <Term of="interval">95% interval</Term> <b>{formatAucInterval(study.scores, row)}</b>
          </span>
          {study.validationScores && <span>Ranked by its validation AUC, {formatAuc(space.auc[row])}</span>}
          <span>
            {describePlace(trade)}
            {study.validationScores && ' on validation'}
          </span>
        </div>
      </div>
      <WearFacts
        powerMw={objectives.powerMw[row]}
        battery={choices.battery}
        comforts={comforts.map((measure) => [measure, space.comfort(measure)[row]])}
      />
    </>
  );
}
