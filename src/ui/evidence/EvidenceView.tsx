import type { ReactElement } from 'react';
import { describeProtocol, describeSource } from '../../study/query/describe.ts';
import type { Study } from '../../study/study.ts';
import { Panel } from '../common/controls.tsx';
import { LossChart } from '../common/LossChart.tsx';
import { About } from '../shell/About.tsx';
import { StudySwitch } from '../shell/StudySwitch.tsx';
import { GreedyMisses } from './GreedyMisses.tsx';
import { PaperModel } from './PaperModel.tsx';
import { RankPreservation } from './RankPreservation.tsx';
import { RocPanel } from './RocPanel.tsx';
import { SearchTable } from './SearchTable.tsx';
import './evidence.css';

export default function EvidenceView({ study }: { study: Study }): ReactElement {
  if (study.models.length === 0)
    return (
      <p className="placeholder" role="status">
        Loading the evidence…
      </p>
    );
  return (
    <div className="page-view">
      <div className="page">
        <div className="page-head">
          <div className="stack">
            <h2>Can one model stand in for retraining on every design?</h2>
            <p className="muted">
              {describeSource(study)}. {describeProtocol(study)} Figures marked as quoted come from the FETCH paper, on
              other data.
            </p>
          </div>
          <StudySwitch study={study} />
        </div>
        <RankPreservation study={study} />
        <SearchTable study={study} />
        <GreedyMisses study={study} />
        <div className="figures cards">
          <RocPanel study={study} />
          <Panel title="Training curves" className="card figure">
            <LossChart losses={study.models.map(({ losses }) => losses)} episodes={0} />
            <p className="caption">
              A line for each model, as a running mean. Every episode is another set of electrodes.
            </p>
          </Panel>
        </div>
        {study.provenance.preset !== 'paper' && <PaperModel study={study} />}
        <Panel title="Where these numbers come from" className="card">
          <About study={study} />
        </Panel>
      </div>
    </div>
  );
}
