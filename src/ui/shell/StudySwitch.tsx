import type { ReactElement } from 'react';
import { BUNDLED_STUDIES } from '../../study/file/bundled.ts';
import type { Study } from '../../study/study.ts';
import { Segmented } from '../common/controls.tsx';
import { STUDY_CHOICES } from '../state/choices.ts';
import { choose, useChoices } from '../state/history.ts';

/** The bundled tasks, and the open study if it is another. */
export function StudySwitch({ study }: { study: Study }): ReactElement {
  const { study: id } = useChoices();
  const options = Object.fromEntries([...BUNDLED_STUDIES.map(({ id, name }) => [id, name]), [id, study.name]]);
  return (
    <Segmented
      label="Task"
      value={id}
      options={options}
      onChange={(next) => next !== id && choose({ ...STUDY_CHOICES, study: next })}
    />
  );
}
