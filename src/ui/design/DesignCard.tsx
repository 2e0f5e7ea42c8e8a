import { bisectLeft } from 'd3-array';
import { Pin } from 'lucide-react';
import { lazy, type ReactElement, Suspense, useCallback, useMemo } from 'react';
import { channelsOf, electrodeNamesOf } from '../../scalp/designs.ts';
import { unitsOf } from '../../study/provenance.ts';
import { firstCohortOf } from '../../study/study.ts';
import { rulesBrokenBy } from '../../tradeoff/constraints.ts';
import { costParts } from '../../tradeoff/cost.ts';
import { bestMove, neighboursOf } from '../../tradeoff/moves.ts';
import { Panel } from '../common/controls.tsx';
import { describeMove, describeRule, formatChange, plural } from '../common/format.ts';
import { Popover } from '../common/Popover.tsx';
import { Term } from '../common/Term.tsx';
import { SETTLE_MILLISECONDS, useAnswer } from '../state/analysis.ts';
import { MAX_PINS } from '../state/choices.ts';
import { choose } from '../state/history.ts';
import { useNamer } from '../state/preferences.ts';
import { adopt, hover, type Trade } from '../state/trade.ts';
import { DesignFacts } from './DesignFacts.tsx';
import { SubjectStrip } from './SubjectStrip.tsx';
import { Unscored } from './Unscored.tsx';

const PARTS = ['Detection', 'Power', 'Comfort'];

function CostSplit({ trade: { objectives, choices, costs, row } }: { trade: Trade }): ReactElement {
  const { auc, powerMw, comfort, comfortScale } = objectives;
  const parts = costParts(choices.weights, auc[row], powerMw[row], comfort[row] / comfortScale);
  return (
    <div className="cost-split">
      <div className="row spread caption">
        <span>
          <Term of="cost">Cost</Term> <b data-fact="cost">{costs[row].toFixed(2)}</b>
        </span>
        {parts.map((part, index) => (
          <span key={index}>
            <i className={`swatch part-${index}`} /> {PARTS[index]} {part.toFixed(2)}
          </span>
        ))}
      </div>
      <div className="cost-bar" aria-hidden>
        {parts.map((part, index) => (
          <i key={index} className={`part-${index}`} style={{ flexGrow: part / (costs[row] || 1) }} />
        ))}
      </div>
    </div>
  );
}

const RetrainDesign = lazy(() => import('../evidence/RetrainDesign.tsx'));

/** A neighbouring design that costs less, if there is one. */
function BestMove({ trade: { study, space, design, row, costs, allowed } }: { trade: Trade }): ReactElement | null {
  const name = useNamer();
  const neighbours = useMemo(() => neighboursOf(space, design), [space, design]);
  const { answer: clear } = useAnswer(
    study,
    useCallback(
      (remote) =>
        remote.clearChanges(
          row,
          neighbours.map((move) => move.row).filter((other) => other >= 0),
        ),
      [row, neighbours],
    ),
    SETTLE_MILLISECONDS,
  );
  const isAllowed = (other: number): boolean => allowed[bisectLeft(allowed, other)] === other;
  const move = bestMove(
    neighbours.filter((own) => isAllowed(own.row)),
    (other) => costs[other],
  );
  if (!move || (isAllowed(row) && costs[move.row] >= costs[row])) return null;
  return (
    <button
      type="button"
      className="best-move"
      title="The design with the lowest cost one move away"
      onClick={() => adopt(study, move.design)}
      onMouseEnter={() => hover(move.row)}
      onMouseLeave={() => hover(-1)}
    >
      <span className="clip">{describeMove(study, move, name)}</span>
      <span className="muted">
        cost {formatChange(costs[move.row] - costs[row], 2)} ·{' '}
        {!clear
          ? 'AUC …'
          : clear.includes(move.row)
            ? `AUC ${formatChange(space.auc[move.row] - space.auc[row])}`
            : 'AUC within noise'}
      </span>
    </button>
  );
}

function PinButton({ names, pins }: { names: string[]; pins: Trade['choices']['pins'] }): ReactElement {
  const others = pins.filter((pin) => pin.join() !== names.join());
  const pinned = others.length < pins.length;
  const full = others.length >= MAX_PINS;
  return (
    <button
      type="button"
      aria-pressed={pinned}
      disabled={full}
      title={full ? 'Four designs are pinned. Remove one first.' : 'Compare with other designs'}
      onClick={() => choose({ pins: pinned ? others : [...pins, names] })}
    >
      <Pin size={13} aria-hidden /> Pin
    </button>
  );
}

export function DesignCard({ trade }: { trade: Trade }): ReactElement {
  const { study, space, design, row, choices, front, topPick } = trade;
  const name = useNamer();
  const names = electrodeNamesOf(study.montage, design);
  const broken = row < 0 ? [] : rulesBrokenBy(space, choices.constraints, choices.power, row);
  const tools = (
    <div className="row">
      {row >= 0 && row === topPick && <span className="badge">Top pick</span>}
      {row !== topPick && topPick >= 0 && (
        <button type="button" className="link" onClick={() => choose({ design: null })}>
          Show top pick
        </button>
      )}
      {row >= 0 && <PinButton names={names} pins={choices.pins} />}
    </div>
  );
  return (
    <Panel title="Chosen design" className="design-card" tools={tools}>
      {design.length > 0 && (
        <p>
          <b data-fact="electrodes">{names.map(name).join(' ')}</b>{' '}
          <span className="muted">
            · {plural(channelsOf(study.montage, design).length, 'channel')}
            {front.includes(row) && ' · Pareto front'}
          </span>
        </p>
      )}
      {broken.length > 0 && (
        <p className="caption warning">
          Breaks your constraints: {broken.map((rule) => describeRule(rule, name)).join('; ')}.
        </p>
      )}
      {row < 0 ? (
        <Unscored trade={trade} />
      ) : (
        <>
          <DesignFacts trade={trade} />
          <SubjectStrip scores={study.scores} row={row} units={unitsOf(study.provenance.protocol)} />
          <CostSplit trade={trade} />
          <BestMove trade={trade} />
          <Popover
            label="Retrain this design"
            align="start"
            className="stack"
            trigger={
              <button type="button" className="link retrain">
                Retrain this design
              </button>
            }
          >
            <Suspense>
              <RetrainDesign study={firstCohortOf(study)} electrodes={names} />
            </Suspense>
          </Popover>
        </>
      )}
    </Panel>
  );
}
