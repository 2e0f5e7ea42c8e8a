import type { ReactElement } from 'react';
import { electrodeNamesOf, isolatedIn } from '../../scalp/designs.ts';
import { formatSizes } from '../../study/plan/sizes.ts';
import { listOf } from '../../study/words.ts';
import { neighboursOf, repairsOf } from '../../tradeoff/moves.ts';
import { describeMove, formatScore } from '../common/format.ts';
import { useNamer } from '../state/preferences.ts';
import { adopt, type Trade } from '../state/trade.ts';

/** Why the chosen electrodes have no score, and the steps to a design that has. */
export function Unscored({ trade: { study, space, design, costs } }: { trade: Trade }): ReactElement {
  const name = useNamer();
  const { montage, coverage } = study;
  const isolated = electrodeNamesOf(montage, isolatedIn(montage, design)).map(name);
  const covered = coverage.find(({ size }) => size === design.length);
  let reason = `This study scored designs of ${formatSizes(coverage.map(({ size }) => size))} electrodes, and this one has ${design.length}.`;
  if (design.length === 0) reason = 'No electrode is chosen. Press one on the head, or a dot in the plot.';
  else if (isolated.length > 0) {
    reason = `${listOf(isolated)} ${isolated.length > 1 ? 'have' : 'has'} no ${montage.kind === 'bipolar' ? 'neighbour' : 'mirror image'} to pair with.`;
  } else if (covered)
    reason = `This study scored only a sample of the designs of ${design.length} electrodes, and this one is not in it.`;
  const moves =
    isolated.length > 0
      ? repairsOf(space, design)
      : neighboursOf(space, design)
          .sort((a, b) => costs[a.row] - costs[b.row])
          .slice(0, 4);
  return (
    <div className="callout" role="status">
      <p>{reason}</p>
      <div className="row wrap">
        {moves.map((move) => (
          <button key={move.design.join()} type="button" onClick={() => adopt(study, move.design)}>
            {describeMove(study, move, name)}
            {move.row >= 0 && <span className="muted">{formatScore(study, space.auc[move.row])}</span>}
          </button>
        ))}
      </div>
    </div>
  );
}
