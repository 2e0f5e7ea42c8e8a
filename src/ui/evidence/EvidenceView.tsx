import type { ReactElement } from 'react';
import { EXPERIMENTS } from '../../experiments/registry.ts';
import { unitsOf } from '../../study/plan/protocol.ts';
import { describeProtocol } from '../../study/query/describe.ts';
import { ROC } from '../../study/schemas.ts';
import type { Study } from '../../study/study.ts';
import { Panel } from '../common/controls.tsx';
import { formatAuc } from '../common/format.ts';
import { LossChart } from '../common/LossChart.tsx';
import { RocChart } from '../common/RocChart.tsx';
import { StudyPage } from '../shell/StudyPage.tsx';
import { rowNamed } from '../state/trade.ts';
import { ExperimentPanel } from './ExperimentPanel.tsx';
import { GreedyMisses } from './GreedyMisses.tsx';
import { RankPreservation } from './RankPreservation.tsx';
import { SearchTable } from './SearchTable.tsx';
import './evidence.css';

/** Any other experiment gets a panel here, made from its descriptor. */
const WITH_OWN_VIEW =
  'rank-preservation retrain searches alarms cnn-lstm ear-channels forest-ranking eegnet-ranking single-patients artifact-detector artifact-veto one-class'.split(
    ' ',
  );

function RocPanel({ study }: { study: Study }): ReactElement {
  const curves = ROC.of(study) ?? [];
  const [negative, positive] = study.provenance.task.classNames;
  return (
    <Panel
      title={
        study.provenance.protocol.kind === 'applied'
          ? 'ROC curves'
          : `ROC curves, on held-out ${unitsOf(study.provenance.protocol).many}`
      }
      className="card figure"
    >
      <RocChart
        label="ROC curves"
        xTitle={`Share of ${negative} windows flagged`}
        yTitle={`Share of ${positive} windows found`}
        curves={curves.map(({ name, electrodes, truePositiveRates }) => ({
          name: `${name} ${formatAuc(study.scores.auc[rowNamed(study, electrodes)] ?? NaN)}`,
          truePositiveRates,
        }))}
      />
    </Panel>
  );
}

export default function EvidenceView({ study }: { study: Study }): ReactElement {
  const hidden = study.provenance.preset === 'paper' ? [...WITH_OWN_VIEW, 'paper-model'] : WITH_OWN_VIEW;
  const others = EXPERIMENTS.filter(({ name, whyNot }) => !hidden.includes(name) && !whyNot?.(study));
  return (
    <StudyPage
      study={study}
      title="Can one model stand in for retraining on every design?"
      lead={`${describeProtocol(study)} Figures marked as quoted come from the FETCH paper, on other data.`}
      awaits="evidence"
    >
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
      {others.map((experiment) => (
        <ExperimentPanel key={experiment.name} {...{ study, experiment }} />
      ))}
    </StudyPage>
  );
}
