import { type ReactElement, type ReactNode, useCallback } from 'react';
import { notesOnScores } from '../../study/notes.ts';
import { caveatsOf, describeCaveats } from '../../study/query/describe.ts';
import type { Study } from '../../study/study.ts';
import { Popover } from '../common/Popover.tsx';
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

/** The notes that bear on the scores, in a line that opens to their full words. Scores that may be void get those at once. */
export function ScoreNotes({ study }: { study: Study }): ReactElement | null {
  const notes = notesOnScores(study).map((note) => <p key={note}>{note}</p>);
  if (notes.length === 0) return null;
  if (caveatsOf(study).includes('unlike-recordings'))
    return (
      <div className="callout" data-fact="score-notes">
        {notes}
      </div>
    );
  const trigger = (
    <button type="button" className="term screen-only">
      More
    </button>
  );
  return (
    <p className="caption" data-fact="score-notes">
      {describeCaveats(study)}{' '}
      <Popover label="Notes on the scores" className="explanation stack" trigger={trigger}>
        {notes}
      </Popover>
    </p>
  );
}
