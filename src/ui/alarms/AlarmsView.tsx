import type { ReactElement } from 'react';
import { whyNoAlarms } from '../../experiments/alarms/describe.ts';
import { alarmsExperiment } from '../../experiments/alarms/experiments.ts';
import { ALARMS } from '../../experiments/alarms/results.ts';
import { ARTIFACT_TASK } from '../../study/plan/tasks.ts';
import type { Study } from '../../study/study.ts';
import { Panel } from '../common/controls.tsx';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { StudyPage } from '../shell/StudyPage.tsx';
import { useChoices } from '../state/history.ts';
import { AlarmExplorer } from './AlarmExplorer.tsx';
import { RunChosenDesign } from './RunChosenDesign.tsx';
import '../evidence/evidence.css';
import '../new-study/new-study.css';
import './alarms.css';

function Events({ study }: { study: Study }): ReactElement {
  const { study: id } = useChoices();
  const alarms = ALARMS.of(study);
  if (alarms) return <AlarmExplorer key={`${id} ${alarms.detectors.length}`} {...{ study, alarms }} />;
  return (
    <Panel title="Seizures found and false alarms" className="card">
      <p className="muted lead">
        The study has scored single windows. To count seizures and false alarms, its detectors must run through the
        whole recordings.
      </p>
      <RunChosenDesign
        study={study}
        otherwise={
          <RunExperiment study={study} experiment={alarmsExperiment}>
            Run the detectors
          </RunExperiment>
        }
      />
    </Panel>
  );
}

export default function AlarmsView({ study }: { study: Study }): ReactElement {
  const refusal = whyNoAlarms(study);
  const isOfArtifacts = study.provenance.task.id === ARTIFACT_TASK.id;
  return (
    <StudyPage
      study={study}
      title={
        study.provenance.task.id !== 'seizure'
          ? 'Can a wearable tell artifacts from clean signal?'
          : 'How many seizures are missed, and how often is the alarm false?'
      }
      lead={refusal ? '' : 'Every subject is scored by a model and a threshold that came from other people.'}
      awaits="alarms"
      className="alarms"
    >
      {refusal && !isOfArtifacts && <p className="callout">{refusal}</p>}
      {!refusal && <Events study={study} />}
    </StudyPage>
  );
}
