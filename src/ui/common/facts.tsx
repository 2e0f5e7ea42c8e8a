import type { ReactElement } from 'react';
import type { Study } from '../../study/study.ts';
import { useStudy } from '../state/studies.ts';
import { marksOf } from './format.ts';
import { Term } from './Term.tsx';

/** Says which AUC a headline figure is. */
export function AucCaption({ study }: { study: Study }): ReactElement {
  return (
    <span className="caption">
      <Term of="auc">{study.validationScores ? 'Test AUC' : 'AUC'}</Term>
      {marksOf(study).map((mark) => `, ${mark}`)}
    </span>
  );
}

/** Says whose recordings the experiments use, where the open study has several cohorts. */
export function FirstCohortNote(): ReactElement | null {
  const cohorts = useStudy()?.provenance.cohorts ?? [];
  if (cohorts.length < 2) return null;
  return <p className="muted">Experiments use the first cohort alone: {cohorts[0].data.name}.</p>;
}
