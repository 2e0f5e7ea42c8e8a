import { type ReactElement, type ReactNode, useCallback } from 'react';
import { notesOnScores } from '../../study/notes.ts';
import type { Study } from '../../study/study.ts';
import { useAnswer } from '../state/analysis.ts';
import { usePreferences } from '../state/preferences.ts';

/** What the study can and cannot tell, in one sentence. */
export function VerdictSentence({ study, children }: { study: Study; children?: ReactNode }): ReactElement {
  const oldNames = usePreferences(({ oldNames }) => oldNames);
  const { latest } = useAnswer(
    study,
    useCallback((remote) => remote.verdict(oldNames), [oldNames]),
  );
  return (
    <p className="verdict-sentence" aria-busy={!latest}>
      {latest ? <span data-fact="verdict">{latest}</span> : <span className="muted">Weighing the evidence…</span>}{' '}
      {latest && children}
    </p>
  );
}

export function UnlikeWarning({ study }: { study: Study }): ReactElement | null {
  const notes = notesOnScores(study.provenance);
  if (notes.length === 0) return null;
  return (
    <div className="callout" data-fact="score-notes">
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
    </div>
  );
}
