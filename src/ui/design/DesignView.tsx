import type { ReactElement } from 'react';
import { Scatter } from '../scatter/Scatter.tsx';
import { UnlikeWarning, VerdictSentence } from '../shell/Verdict.tsx';
import { ViewLink } from '../shell/ViewLink.tsx';
import type { Trade } from '../state/trade.ts';
import { Comparison } from './Comparison.tsx';
import { ConstraintsPanel } from './ConstraintsPanel.tsx';
import { DesignCard } from './DesignCard.tsx';
import { HeadPanel } from './HeadPanel.tsx';
import { Shortlist } from './Shortlist.tsx';
import { SizeCurve } from './SizeCurve.tsx';
import { WeightsPanel } from './WeightsPanel.tsx';
import './design.css';

export function DesignView({ trade }: { trade: Trade }): ReactElement {
  const { study, choices } = trade;
  return (
    <div className="design-view">
      <section className="panel answer" aria-label="What this study can tell">
        <VerdictSentence study={study}>
          <ViewLink to={{ view: 'evidence' }}>How sure?</ViewLink>
        </VerdictSentence>
        <UnlikeWarning study={study} />
      </section>
      <div className="column left">
        <HeadPanel trade={trade} />
        <DesignCard trade={trade} />
      </div>
      <div className="column middle">
        <Scatter trade={trade} />
        <div className="under-plot">
          <SizeCurve trade={trade} />
          <Comparison trade={trade} />
        </div>
      </div>
      <div className="column right">
        <WeightsPanel choices={choices} />
        <ConstraintsPanel constraints={choices.constraints} comfort={choices.comfort} />
        <Shortlist trade={trade} />
      </div>
    </div>
  );
}
