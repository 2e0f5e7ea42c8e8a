import type { ReactElement } from 'react';
import type { ForestRanking } from '../../experiments/rankings/results.ts';
import { patientForestSummary, QUOTED_RANKINGS } from '../../experiments/rankings/summaries.ts';
import { plural } from '../common/format.ts';
import { Aside } from '../evidence/parts.tsx';
import { ContrastTable } from './ContrastTable.tsx';

export function FewerChannels({ forest }: { forest: ForestRanking }): ReactElement {
  const { patients, kept } = patientForestSummary(forest);
  // The last row is the control, and the one before it has as many channels from the top.
  const [top, bottom] = forest.kept.slice(1).slice(-2);
  const uninformative = bottom && bottom.auc.value >= top.auc.value;
  return (
    <Aside name="top" title="How much do the forest’s top channels keep?">
      <div className="figures">
        <div className="figure">
          <ContrastTable caption="One forest for the cohort" title="Channels" rows={forest.kept} />
          <p className="caption">
            Channels are chosen and the forest grown without the people who score it.{' '}
            {uninformative && (
              <b> The bottom of the ranking does as well as the top, so it is a poor guide for new people.</b>
            )}
          </p>
        </div>
        {patients > 0 && (
          <div className="figure">
            <ContrastTable
              caption={`A forest for each person, mean of ${plural(patients, 'subject')}`}
              title="Channels"
              rows={kept}
            />
            <p className="caption">
              Channels are chosen and the forest grown on one half of a person’s recordings, and scored on the other.
            </p>
          </div>
        )}
      </div>
      <p className="caption">
        {QUOTED_RANKINGS.source} {QUOTED_RANKINGS.kept.map(({ name, auc }) => `${name}: ${auc}.`).join(' ')}
      </p>
    </Aside>
  );
}
