import type { ReactElement } from 'react';
import type { Experiment } from '../../experiments/experiment.ts';
import { eegnetExperiment, forestExperiment } from '../../experiments/rankings/experiments.ts';
import { designFrom, type Ranking, RANKING_NAMES, type RankingMethod } from '../../experiments/rankings/rankings.ts';
import { rankingNotes } from '../../experiments/rankings/summaries.ts';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import type { Study } from '../../study/study.ts';
import { Select } from '../common/controls.tsx';
import { Part, show } from '../evidence/parts.tsx';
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
}

export function HeatMaps({ study, rankings, size }: Props): ReactElement {
  const { montage } = study;
  const sizes = study.coverage.map(({ size }) => size);
  const missing = (
    [
      [forestExperiment, 'Rank by a random forest'],
      [eegnetExperiment, 'Rank by EEGNet'],
    ] as [Experiment, string][]
  ).filter(([{ result }]) => !result.of(study));
  const tools = (
    <Select
      label="Size of the designs to start from"
      value={`${size}`}
      options={Object.fromEntries(sizes.map((own) => [own, `Start with ${own} electrodes`]))}
      onChange={(next) => show('start', next)}
    />
  );
  return (
    <Part title="Each method’s order of the electrodes" tools={tools}>
      <div className="opinions">
        {rankings.map((ranking) => {
          const title = RANKING_NAMES[ranking.method];
          return (
            <div key={title} className="opinion" role="group" aria-label={title}>
              <b>{title}</b>
              <p className="caption">{ABOUT[ranking.method]}</p>
              <HeatMap {...{ title, montage, ranking }} />
              <DesignLink
                prefix="Start from "
                electrodes={electrodeNamesOf(montage, designFrom(montage, ranking, size))}
              />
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
      {missing.map(([experiment, action], index) => (
        <RunExperiment key={action} {...{ study, experiment }} explained={index > 0}>
          {action}
        </RunExperiment>
      ))}
    </Part>
  );
}
