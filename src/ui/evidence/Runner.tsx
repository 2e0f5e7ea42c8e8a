import { type ReactElement, useState } from 'react';
import { messageOf } from '../../errors/input-error.ts';
import { vetoExperiment } from '../../experiments/artifacts/experiments.ts';
import type { Experiment } from '../../experiments/experiment.ts';
import type { Study } from '../../study/study.ts';
import { Field } from '../common/Field.tsx';
import { TextField } from '../common/fields.tsx';
import { More } from '../common/More.tsx';
import { simulateVeto } from '../jobs/experiments.ts';
import { RunExperiment } from '../jobs/RunExperiment.tsx';

/** `--max-hz <N>` is titled "Max Hz". */
const titleOf = (flag: string): string =>
  flag[2].toUpperCase() + flag.split(' ')[0].slice(3).replaceAll('-', ' ').replace(/\bhz/, 'Hz');

interface Props {
  study: Study;
  experiment: Experiment;
  /** Whether one above it has already said which recordings it needs. */
  explained?: boolean;
}

/** An experiment's options and its button, which step back once there is a result. An empty option keeps its default. */
export function Runner({ study, experiment, explained }: Props): ReactElement {
  const [texts, setTexts] = useState<Record<string, string | undefined>>({});
  const options: Record<string, unknown> = {};
  const problems: string[] = [];
  const fields = Object.entries(experiment.options).map(([key, { flag, about, parse }]) => {
    const title = titleOf(flag);
    const text = texts[key] ?? '';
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
  const { action = 'Run the experiment', again = 'Run it again' } = experiment;
  const alone = experiment.name === vetoExperiment.name ? simulateVeto : undefined;
  const controls = (
    <div className="part">
      {fields.length > 0 && <div className="stack options screen-only">{fields}</div>}
      <RunExperiment {...{ study, experiment, options, explained, alone }} problem={problems.join(' ')}>
        {action}
      </RunExperiment>
    </div>
  );
  return experiment.result.of(study) === null ? controls : <More title={again}>{controls}</More>;
}
