import type { ComponentType, ReactNode } from 'react';
import { whyNoAlarms } from '../../experiments/alarms/describe.ts';
import { answerDetector } from '../../experiments/artifacts/describe.ts';
import { detectorExperiment } from '../../experiments/artifacts/experiments.ts';
import { DETECTOR } from '../../experiments/artifacts/results.ts';
import type { Experiment } from '../../experiments/experiment.ts';
import { answerRankings } from '../../experiments/rankings/rankings.ts';
import { EXPERIMENTS } from '../../experiments/registry.ts';
import { ALPHA, unitsOf } from '../../study/provenance.ts';
import { type Answer, answerOtherCohorts, cohortChart, type IntervalChart } from '../../study/query/answers.ts';
import { anyHasBothClasses } from '../../study/query/describe.ts';
import { answerEstimates } from '../../study/query/estimate-check.ts';
import { firstCohortOf, type Study } from '../../study/study.ts';
import { BUNDLED_DETECTOR, DetectorPanel } from '../artifacts/DetectorPanel.tsx';
import { VetoPanel } from '../artifacts/VetoPanel.tsx';
import { SetupsPanel } from '../one-class/SetupsPanel.tsx';
import { Rankings } from '../rankings/Rankings.tsx';
import { SinglePatients } from '../rankings/SinglePatients.tsx';
import { EarChannels, FewerChannelsDetector } from './CnnLstm.tsx';
import { Estimates } from './Estimates.tsx';
import { ExperimentPanel } from './ExperimentPanel.tsx';
import { OtherCohorts, OtherPeople } from './OtherPeople.tsx';
import { RankPreservation } from './RankPreservation.tsx';
import { SearchTable } from './SearchTable.tsx';
import { answerTraining, Training } from './Training.tsx';

/** Whose recordings answer a question: the study's, other people's, or a simulator's. */
export type AnswerOrigin = 'study' | 'elsewhere' | 'simulated';

export interface Question {
  /** Its name in links. */
  id: string;
  title: string;
  origin: AnswerOrigin;
  /** Null where nothing has been run, and undefined while it is being worked out. */
  answer: Answer | null | undefined;
  /** What it takes to get an answer, where that is not the study's recordings. */
  needs?: string;
  chart?: IntervalChart;
  /** Its method, tables and any other charts. */
  body: ReactNode;
}

/** Any other experiment gets its tables and options from its descriptor. Null is for one that is shown elsewhere. */
const VIEWS: Record<string, ComponentType<{ study: Study }> | null | undefined> = {
  'rank-preservation': RankPreservation,
  retrain: null,
  searches: SearchTable,
  alarms: null,
  'cnn-lstm': FewerChannelsDetector,
  'ear-channels': EarChannels,
  'forest-ranking': null,
  'eegnet-ranking': null,
  'single-patients': SinglePatients,
  'artifact-detector': null,
  'artifact-veto': VetoPanel,
  'one-class': SetupsPanel,
};

/** Whether an experiment that has not run would say anything of a study. */
function isWorthRunning({ name, whyNot }: Experiment, study: Study): boolean {
  const { task, protocol, preset } = study.provenance;
  if (whyNot?.(study)) return false;
  const rules: Record<string, boolean | undefined> = {
    'paper-model': preset !== 'paper',
    'ear-channels': !whyNoAlarms(study),
    'single-patients': !protocol.unit && anyHasBothClasses(study.scores),
    'one-class': task.id === ALPHA && !protocol.unit,
  };
  // Nothing can be retrained on an applied study, but these two have parts that need no training.
  return protocol.kind === 'applied' ? ['searches', 'artifact-veto'].includes(name) : (rules[name] ?? true);
}

function questionOf(experiment: Experiment, study: Study): Question[] {
  const { name, title, about, simulated } = experiment;
  const [View, result] = [VIEWS[name], experiment.result.of(study)];
  if (View === null || (result === null && !isWorthRunning(experiment, study))) return [];
  return [
    {
      id: name,
      title,
      origin: simulated ? 'simulated' : 'study',
      answer: result === null ? null : (experiment.answer?.(result, study) ?? ['See its tables.', about]),
      chart: result === null ? undefined : experiment.chart?.(result, study),
      needs: name === 'artifact-veto' ? 'It is a simulation, and needs no recordings.' : undefined,
      body: View ? <View study={study} /> : <ExperimentPanel {...{ study, experiment }} />,
    },
  ];
}

/** Those that apply to a study. Whether its order holds on other people is the worker's to say. */
export function questionsOf(whole: Study, otherPeople: Answer | undefined): Question[] {
  const study = firstCohortOf(whole);
  const ownDetector = DETECTOR.of(study);
  const [retraining, ...experiments] = EXPERIMENTS.map((experiment) => questionOf(experiment, study));
  return [
    {
      id: 'people',
      title: `Does the order of designs hold on other ${unitsOf(study.provenance.protocol).people}?`,
      origin: 'study',
      answer: otherPeople,
      body: <OtherPeople study={whole} />,
    },
    {
      id: 'cohorts',
      title: 'Does it hold in another hospital or laboratory?',
      origin: 'study',
      answer: answerOtherCohorts(whole),
      chart: cohortChart(whole),
      needs: 'It needs recordings from a second place.',
      body: <OtherCohorts study={whole} />,
    },
    ...retraining,
    {
      id: 'rankings',
      title: 'Do other methods agree on which electrodes matter?',
      origin: 'study',
      answer: answerRankings(study),
      body: <Rankings study={study} />,
    },
    ...experiments.flat(),
    {
      id: 'training',
      title: 'Did the model learn the task?',
      origin: 'study',
      answer: answerTraining(study),
      body: <Training study={whole} />,
    },
    {
      id: 'estimates',
      title: 'Can estimates for sites that were not recorded be trusted?',
      origin: 'elsewhere',
      answer: answerEstimates(),
      body: <Estimates />,
    },
    {
      id: detectorExperiment.name,
      title: detectorExperiment.title,
      origin: ownDetector ? 'study' : 'elsewhere',
      answer: answerDetector(ownDetector ?? BUNDLED_DETECTOR),
      body: <DetectorPanel study={study} />,
    },
  ];
}
