import { type ReactElement, useState } from 'react';
import { messageOf } from '../../errors/input-error.ts';
import type { Experiment } from '../../experiments/experiment.ts';
import { tablesOf } from '../../experiments/registry.ts';
import type { Study } from '../../study/study.ts';
import { Field } from '../common/Field.tsx';
import { TextField } from '../common/fields.tsx';
import { ResultTables } from '../common/Table.tsx';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { Running } from './parts.tsx';

/** `--max-hz <N>` is titled "Max Hz". */
const titleOf = (flag: string): string =>
  flag[2].toUpperCase() +
  flag
    .split(' ')[0]
    .slice(3)
    .replaceAll('-', ' ')
    .replace(/\bhz\b/, 'Hz');

/** Any experiment, from its descriptor alone. An option that is left empty keeps its default. */
export function ExperimentPanel({ study, experiment }: { study: Study; experiment: Experiment }): ReactElement {
  const [texts, setTexts] = useState<Record<string, string | undefined>>({});
  const options: Record<string, unknown> = {};
  const problems: string[] = [];
  const fields = Object.entries(experiment.options).map(([key, { flag, about, parse }]) => {
    const [title, text = ''] = [titleOf(flag), texts[key]] as const;
    try {
      if (text) options[key] = parse(text);
    } catch (error) {
      problems.push(`${title}: ${messageOf(error)}`);
    }
    return (
      <Field key={key} title={title} hint={about}>
        <TextField label={title} value={text} onCommit={(typed) => setTexts({ ...texts, [key]: typed })} />
      </Field>
    );
  });

  return (
    <>
      <p className="muted lead">{experiment.about}</p>
      <ResultTables tables={tablesOf(study, [experiment])} />
      <Running isDone={experiment.result.of(study) !== null}>
        {fields.length > 0 && <div className="stack options screen-only">{fields}</div>}
        <RunExperiment {...{ study, experiment, options }} problem={problems.join(' ')}>
          Run the experiment
        </RunExperiment>
      </Running>
    </>
  );
}
