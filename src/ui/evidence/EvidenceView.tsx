import { type ReactElement, useCallback, useMemo, useState } from 'react';
import { EXPERIMENTS } from '../../experiments/registry.ts';
import { unitsOf } from '../../study/provenance.ts';
import { cohortTables, describeLeftOut } from '../../study/query/cohorts.ts';
import { describeProtocol } from '../../study/query/describe.ts';
import { ROC } from '../../study/schemas.ts';
import { firstCohortOf, type Study } from '../../study/study.ts';
import { Checkbox, Panel } from '../common/controls.tsx';
import { FirstCohortNote } from '../common/facts.tsx';
import { formatScore } from '../common/format.ts';
import { LossChart } from '../common/LossChart.tsx';
import { RocChart } from '../common/RocChart.tsx';
import { ResultTables } from '../common/Table.tsx';
import { StudyPage } from '../shell/StudyPage.tsx';
import { VerdictSentence } from '../shell/Verdict.tsx';
import { useAnswer } from '../state/analysis.ts';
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
          name: `${name} ${formatScore(study, study.scores.auc[rowNamed(study, electrodes)] ?? NaN)}`,
          truePositiveRates,
        }))}
      />
    </Panel>
  );
}

/** Of many sizes, the tables open on those of most wearables. */
const USUAL_SIZES = [2, 4, 6, 8];

/** Whether the order holds on other people, and in another cohort. */
function TrustPanels({ study }: { study: Study }): ReactElement {
  const [showAll, setShowAll] = useState(false);
  const [all, few] = useMemo(() => {
    const sizes = study.coverage.filter(({ scored }) => scored > 1).map(({ size }) => size);
    const usual = sizes.filter((size) => USUAL_SIZES.includes(size));
    return [sizes, sizes.length > USUAL_SIZES.length && usual.length > 0 ? usual : sizes];
  }, [study]);
  const sizes = showAll ? all : few;
  const { answer, latest: tables } = useAnswer(
    study,
    useCallback((remote) => remote.trustTables(sizes), [sizes]),
  );
  const tools = few !== all && (
    <Checkbox checked={showAll} onChange={setShowAll}>
      All sizes
    </Checkbox>
  );
  const cohorts = useMemo(() => cohortTables(study), [study]);
  return (
    <>
      <Panel
        title={`Does the order hold on other ${unitsOf(study.provenance.protocol).people}?`}
        className="card"
        tools={tools}
      >
        <VerdictSentence study={study} />
        <div className="figures trust" aria-busy={!answer}>
          {tables ? <ResultTables tables={tables} /> : <p className="muted">Resampling…</p>}
        </div>
      </Panel>
      {cohorts.length > 0 && (
        <Panel title="Does it hold in another cohort?" className="card">
          <p className="lead">{describeLeftOut(study)}</p>
          <ResultTables tables={cohorts} />
        </Panel>
      )}
    </>
  );
}

export default function EvidenceView({ study: whole }: { study: Study }): ReactElement {
  const study = firstCohortOf(whole);
  const hidden = study.provenance.preset === 'paper' ? [...WITH_OWN_VIEW, 'paper-model'] : WITH_OWN_VIEW;
  const others = EXPERIMENTS.filter(({ name, whyNot }) => !hidden.includes(name) && !whyNot?.(study));
  return (
    <StudyPage
      study={whole}
      title="How far can this study be trusted?"
      lead={describeProtocol(whole)}
      awaits="evidence"
    >
      <TrustPanels study={whole} />

      <div className="page-head">
        <div className="stack">
          <h2>Can one model stand in for retraining on every design?</h2>
          <p className="muted">Figures marked as quoted come from the FETCH paper, on other data.</p>
          <FirstCohortNote />
        </div>
      </div>
      <RankPreservation study={study} />
      <SearchTable study={study} />
      <GreedyMisses study={whole} />

      <div className="figures cards">
        <RocPanel study={study} />
        <Panel title="Training curves" className="card figure">
          <LossChart losses={whole.models.map(({ losses }) => losses)} episodes={0} />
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
