import { type ReactElement, useCallback } from 'react';
import { unitsOf } from '../../study/provenance.ts';
import { formatAucInterval, formatScore } from '../common/format.ts';
import { Term } from '../common/Term.tsx';
import { type Question, SETTLE_MILLISECONDS, useAnswer } from '../state/analysis.ts';
import type { PickOutlook } from '../state/analyst.ts';
import type { Trade } from '../state/trade.ts';

interface Props {
  trade: Trade;
  /** Leaves out how often the top pick wins. */
  brief?: boolean;
}

function ResampledPick({ trade: { study, allowed, costOf, choices, topPick }, brief }: Props): ReactElement {
  const [aucWeight] = choices.weights;
  const { auc } = study.scores;
  const question = useCallback<Question<PickOutlook>>(
    (remote) => {
      const otherCosts = Float64Array.from(allowed, (row) => costOf(row) - aucWeight * (1 - auc[row]));
      return remote.pickOutlook({ rows: allowed, otherCosts, aucWeight }, topPick);
    },
    [auc, allowed, costOf, aucWeight, topPick],
  );
  // This is the slowest question, so it lets the others go first.
  const { answer } = useAnswer(study, question, 2 * SETTLE_MILLISECONDS);
  const { people: many } = unitsOf(study.provenance.protocol);
  const { expected, wins } = answer ?? {};
  if (expected === null || wins === null)
    return (
      <p className="caption expected" aria-busy={false}>
        The top pick will do less well on new {many}, but there are too few here to say by how much.
      </p>
    );
  if (brief)
    return (
      <p className="caption expected" aria-busy={!answer}>
        Top pick: expect about <b data-fact="expected">{expected?.auc.toFixed(2) ?? '…'}</b> in similar {many}.
      </p>
    );
  return (
    <p className="caption expected" aria-busy={!answer}>
      The top pick wins <b data-fact="wins">{wins === undefined ? '…' : `${Math.round(100 * wins)}%`}</b> of resamples.{' '}
      <Term of="expected">On new {many}</Term>, expect about{' '}
      <b data-fact="expected">{expected?.auc.toFixed(2) ?? '…'}</b>
      {expected && ` (${expected.low.toFixed(2)}–${expected.high.toFixed(2)}).`}
    </p>
  );
}

export function ExpectedPickNote({ trade, brief }: Props): ReactElement {
  const { study, space, topPick } = trade;
  if (!study.validationScores) return <ResampledPick {...{ trade, brief }} />;
  return (
    <p className="caption expected">
      The top pick scores {formatScore(study, space.auc[topPick])} where it was chosen, and{' '}
      <b>{formatScore(study, study.scores.auc[topPick])}</b> on new subjects ({formatAucInterval(study, topPick)}).
    </p>
  );
}
