import type { ReactElement, ReactNode } from 'react';
import { BUNDLED_STUDIES } from '../../study/file/bundled.ts';
import { describeSource } from '../../study/query/describe.ts';
import type { Study } from '../../study/study.ts';
import { Segmented } from '../common/controls.tsx';
import { STUDY_CHOICES } from '../state/choices.ts';
import { choose, useChoices } from '../state/history.ts';
import { useStudy } from '../state/studies.ts';
import { About } from './About.tsx';
import { UnlikeWarning } from './Verdict.tsx';

interface Props {
  study: Study;
  title: string;
  /** Follows the words that say what was recorded. */
  lead: string;
  /** What is being waited for, where the view needs results. */
  awaits?: string;
  tools?: ReactNode;
  className?: string;
  children: ReactNode;
}

/** A view of one study, between a choice of the bundled ones and where its numbers come from. */
export function StudyPage({ study, title, lead, awaits, tools, className = '', children }: Props): ReactElement {
  const { study: id } = useChoices();
  const isOneOfSeveral = useStudy() !== study;
  // An overview has no results yet, and would offer to compute what is about to arrive.
  if (awaits && study.models.length === 0)
    return (
      <p className="placeholder" role="status">
        Loading the {awaits}…
      </p>
    );
  return (
    <div className="page-view">
      <div className={`page ${className}`}>
        <div className="page-head">
          <div className="stack">
            <h2>{title}</h2>
            <p className="muted">
              {describeSource(study)}
              {isOneOfSeveral && ' alone, the first of the study’s cohorts'}. {lead}
            </p>
          </div>
          <div className="row wrap screen-only">
            <Segmented
              label="Task"
              value={id}
              options={Object.fromEntries([...BUNDLED_STUDIES.map(({ id, name }) => [id, name]), [id, study.name]])}
              onChange={(next) => next !== id && choose({ ...STUDY_CHOICES, study: next })}
            />
            {tools}
          </div>
        </div>
        <UnlikeWarning study={study} />
        {children}
        <details className="more provenance">
          <summary>Where these numbers come from</summary>
          <About study={study} />
        </details>
      </div>
    </div>
  );
}
