import { type ReactElement, useState } from 'react';
import { messageOf } from '../../errors/input-error.ts';
import type { Experiment } from '../../experiments/experiment.ts';
import { tablesOf } from '../../experiments/registry.ts';
import type { Study } from '../../study/study.ts';
import { Field } from '../common/Field.tsx';
import { TextField } from '../common/fields.tsx';
import { More } from '../common/More.tsx';
import { ResultTables } from '../common/Table.tsx';
import { RunExperiment } from '../jobs/RunExperiment.tsx';

/** `--max-seeds <N>` is titled "Max seeds". */
const titleOf = (flag: string): string => flag[2].toUpperCase() + flag.split(' ')[0].slice(3).replaceAll('-', ' ');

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
      {fields.length > 0 && study.provenance.protocol.kind !== 'applied' && (
        <More title="Options">
          <div className="stack options">{fields}</div>
        </More>
      )}
      <RunExperiment {...{ study, experiment, options }} problem={problems.join(' ')}>
        {experiment.result.of(study) === null ? 'Run the experiment' : 'Run it again'}
      </RunExperiment>
    </>
  );
}
