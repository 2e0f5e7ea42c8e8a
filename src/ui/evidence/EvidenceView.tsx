import { type ReactElement, useCallback, useEffect, useMemo, useRef } from 'react';
import { AGREEMENT_NOTE } from '../../study/query/answers.ts';
import type { Study } from '../../study/study.ts';
import { More } from '../common/More.tsx';
import { useJobs } from '../jobs/job-store.ts';
import { useRecordings } from '../jobs/RunExperiment.tsx';
import { StudyPage } from '../shell/StudyPage.tsx';
import { useAnswer } from '../state/analysis.ts';
import { choose, useChoices } from '../state/history.ts';
import { usePreferences } from '../state/preferences.ts';
import { Intervals } from './parts.tsx';
import { type AnswerOrigin, type Question, questionsOf } from './questions.tsx';
import './evidence.css';

interface ItemProps {
  question: Question;
  /** What is said of it if it has not been run. */
  needs: string;
  open: readonly string[];
}

function Item({ question: { id, title, answer, chart, body, ...own }, needs, open }: ItemProps): ReactElement {
  const section = useRef<HTMLElement>(null);
  // The question that a link names, or that has moved with its first result, may lie below the fold.
  const arrivesOpen = useRef(open.at(-1) === id);
  useEffect(() => void (arrivesOpen.current && section.current!.scrollIntoView()), []);
  const isRunning = useJobs(({ experiment }) => experiment?.name === id && Boolean(experiment.progress));
  const unanswered = isRunning ? ['Running…', ''] : ['Not run.', own.needs ?? needs];
  const [verdict, reason] = answer ?? (answer === null ? unanswered : ['', 'Weighing the evidence…']);
  const toggle = (isOpen: boolean): void =>
    choose({ view: 'evidence', questions: isOpen ? [...open, id] : open.filter((other) => other !== id) });
  return (
    <section ref={section} className="question" aria-label={title} aria-busy={answer === undefined}>
      <More
        open={open.includes(id)}
        onToggle={toggle}
        title={
          <>
            <span className="asked">{title}</span>{' '}
            <span className="answered" data-answer={id}>
              {answer ? <b>{verdict}</b> : verdict} {reason}
            </span>
          </>
        }
      >
        <div className="question-body">
          {chart && chart.rows.length > 0 && <Intervals chart={chart} />}
          {body}
        </div>
      </More>
    </section>
  );
}

function Questions({ study }: { study: Study }): ReactElement {
  const { view, questions: chosen } = useChoices();
  const oldNames = usePreferences(({ oldNames }) => oldNames);
  const { latest: otherPeople } = useAnswer(
    study,
    useCallback((remote) => remote.otherPeople(oldNames), [oldNames]),
  );
  const questions = useMemo(() => questionsOf(study, otherPeople), [study, otherPeople]);
  const open = view === 'rankings' ? [...new Set([...chosen, 'rankings'])] : chosen;
  const { source } = useRecordings();
  const { data, protocol, cohorts = [] } = study.provenance;
  const needs =
    protocol.kind === 'applied'
      ? 'It needs a study that was trained on its own recordings.'
      : source
        ? 'Open it to run it.'
        : 'It needs the study’s recordings.';
  const groups: [origin: AnswerOrigin | null, title: string, note?: string][] = [
    [
      'study',
      `On this study’s ${data.simulated ? 'simulated ' : ''}recordings`,
      cohorts.length > 1
        ? `After the first two, on ${cohorts[0].data.name} alone, though the study’s own models learnt from every cohort.`
        : undefined,
    ],
    ['elsewhere', 'On other recordings'],
    ['simulated', 'In simulation', 'These show how a method behaves, and say nothing about patients.'],
    [null, 'Not answered yet'],
  ];
  return (
    <>
      {groups.map(([origin, title, note]) => {
        const own = questions.filter((question) => (question.answer === null ? null : question.origin) === origin);
        return (
          own.length > 0 && (
            <div key={origin} role="group" aria-label={title} className="questions">
              <div className="questions-head">
                <h3>{title}</h3>
                {note && <p className="caption">{note}</p>}
              </div>
              {own.map((question) => (
                <Item key={question.id} {...{ question, needs, open }} />
              ))}
            </div>
          )
        );
      })}
      <p className="caption">{AGREEMENT_NOTE} Brackets hold 95% intervals.</p>
    </>
  );
}

export default function EvidenceView({ study }: { study: Study }): ReactElement {
  return (
    <StudyPage
      study={study}
      title="How far can this study be trusted?"
      lead="Open a question for its chart and method. Agreement between two orders is 1 if they are the same, and 0 by chance."
      awaits="evidence"
      className="evidence"
    >
      <Questions study={study} />
    </StudyPage>
  );
}
