import { type ReactElement, useEffect, useState } from 'react';
import type { ExpectedPick } from '../../stats/optimism.ts';
import { type FullScoreColumns, hasSubjects } from '../../stats/score-columns.ts';
import { unitsOf } from '../../study/plan/protocol.ts';
import { formatAuc, formatAucInterval } from '../common/format.ts';
import { Term } from '../common/Term.tsx';
import { analysis } from '../state/analysis.ts';
import type { Trade } from '../state/trade.ts';

const SETTLE_MILLISECONDS = 250;
let held: FullScoreColumns | null = null;
let queue: Promise<unknown> = Promise.resolve();

/** Undefined while it is worked out. It waits for sliders to rest, and skips requests that have been overtaken. */
function useExpectedPick({ study, allowed, costs, choices }: Trade): ExpectedPick | null | undefined {
  const [answer, setAnswer] = useState<{ costs: Float64Array; pick: ExpectedPick | null } | null>(null);
  const { scores, validationScores } = study;
  const [aucWeight] = choices.weights;
  useEffect(() => {
    if (!hasSubjects(scores) || validationScores) return;
    let wanted = true;
    const ask = async (): Promise<void> => {
      if (!wanted) return;
      if (held !== scores) void analysis().hold((held = scores));
      const otherCosts = new Float64Array(allowed.length).map(
        (_, i) => costs[allowed[i]] - aucWeight * (1 - scores.auc[allowed[i]]),
      );
      const pick = await analysis().expectedPick({ rows: allowed, otherCosts, aucWeight });
      if (wanted) setAnswer({ costs, pick });
    };
    const timer = setTimeout(() => (queue = queue.then(ask, ask)), SETTLE_MILLISECONDS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [scores, validationScores, allowed, costs, aucWeight]);
  return answer?.costs === costs ? answer.pick : undefined;
}

export function ExpectedPickNote({ trade }: { trade: Trade }): ReactElement {
  const { study, space, topPick } = trade;
  const pick = useExpectedPick(trade);
  const opening = `The top pick scores ${formatAuc(space.auc[topPick])}`;
  if (study.validationScores) {
    return (
      <p className="caption expected">
        {opening} where it was chosen, and <b>{formatAuc(study.scores.auc[topPick])}</b> on new subjects (
        {formatAucInterval(study.scores, topPick)}).
      </p>
    );
  }
  return (
    <p className="caption expected" aria-busy={pick === undefined}>
      {opening} here. <Term of="expected">On new {unitsOf(study.provenance.protocol).many}</Term>
      {pick === null && ' it will do less well, but there are too few here to say by how much.'}
      {pick !== null && (
        <>
          , expect about <b data-fact="expected">{pick?.auc.toFixed(2) ?? '…'}</b>
          {pick && ` (${pick.low.toFixed(2)}–${pick.high.toFixed(2)} in small groups).`}
        </>
      )}
    </p>
  );
}
