import type { ReactElement } from 'react';
import { designFrom, type Ranking, RANKING_NAMES, type RankingMethod } from '../../experiments/rankings/rankings.ts';
import { rankingNotes } from '../../experiments/rankings/summaries.ts';
import { experimentNamed } from '../../experiments/registry.ts';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import type { Study } from '../../study/study.ts';
import { Panel, Select } from '../common/controls.tsx';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { DesignLink } from '../shell/ViewLink.tsx';
import { HeatKey, HeatMap } from './HeatMap.tsx';

const ABOUT: Record<RankingMethod, string> = {
  fetch: 'What it adds to the AUC of all designs',
  forest: 'How much a forest leans on its spectrum',
  eegnet: 'How well a network does on it alone',
  combined: 'Its mean rank by the forest and EEGNet',
};

interface Props {
  study: Study;
  rankings: Ranking[];
  /** Of the designs to start from. */
  size: number;
  onSize(size: number): void;
}

function Missing({ study, method }: { study: Study; method: RankingMethod }): ReactElement {
  return (
    <div className="missing-ranking">
      {method === 'forest' || method === 'eegnet' ? (
        <RunExperiment study={study} experiment={experimentNamed(`${method}-ranking`)}>
          {method === 'forest' ? 'Grow the forests' : 'Train EEGNet'}
        </RunExperiment>
      ) : (
        <p className="caption">This appears once the study has both rankings.</p>
      )}
    </div>
  );
}

export function HeatMaps({ study, rankings, size, onSize }: Props): ReactElement {
  const { montage } = study;
  const sizes = study.coverage.map(({ size }) => size);
  const tools = (
    <Select
      label="Size of the designs to start from"
      value={`${size}`}
      options={Object.fromEntries(sizes.map((own) => [own, `Start with ${own} electrodes`]))}
      onChange={(next) => onSize(Number(next))}
    />
  );
  return (
    <Panel title="Heat maps" className="card" tools={tools}>
      <div className="opinions">
        {(Object.keys(RANKING_NAMES) as RankingMethod[]).map((method) => {
          const ranking = rankings.find((own) => own.method === method);
          return (
            <div key={method} className="opinion" role="group" aria-label={RANKING_NAMES[method]}>
              <h3>{RANKING_NAMES[method]}</h3>
              <p className="caption">{ABOUT[method]}</p>
              {ranking ? (
                <>
                  <HeatMap title={RANKING_NAMES[method]} {...{ montage, ranking }} />
                  <DesignLink
                    prefix="Start from "
                    electrodes={electrodeNamesOf(montage, designFrom(montage, ranking, size))}
                  />
                </>
              ) : (
                <Missing {...{ study, method }} />
              )}
            </div>
          );
        })}
      </div>
      <HeatKey montage={montage} />
      {rankingNotes(study).map((note) => (
        <p key={note} className="caption">
          {note}
        </p>
      ))}
    </Panel>
  );
}
