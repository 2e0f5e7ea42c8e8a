import type { ReactElement } from 'react';
import { singlePatientsExperiment } from '../../experiments/rankings/experiments.ts';
import { type PatientDesigns, SINGLE_PATIENTS } from '../../experiments/rankings/results.ts';
import { ownDesignSummary } from '../../experiments/rankings/summaries.ts';
import { ALPHA } from '../../study/provenance.ts';
import type { Study } from '../../study/study.ts';
import { Segmented } from '../common/controls.tsx';
import { formatAuc, plural } from '../common/format.ts';
import { Table } from '../common/Table.tsx';
import { Aside, show } from '../evidence/parts.tsx';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { DesignLink } from '../shell/ViewLink.tsx';
import { useChoices } from '../state/history.ts';
import { ContrastTable } from './ContrastTable.tsx';

function Comparison({ result }: { result: PatientDesigns[number] }): ReactElement {
  const { patients } = result;
  const rows = ownDesignSummary(result);
  const { low, high } = rows[1].difference;
  const [better, worse] = [1, -1].map(
    (sign) => patients.filter((own) => sign * (own.ownAuc - own.cohortAuc) > 1e-9).length,
  );
  const verdict =
    low > 0
      ? 'A design of one’s own does better on average.'
      : high < 0
        ? 'The cohort’s pick does better on average.'
        : 'These recordings show no clear difference.';
  return (
    <>
      <div className="figures">
        <ContrastTable caption={`Mean of ${plural(patients.length, 'subject')}`} title="Design" rows={rows} />
        <p className="muted table-note">
          <b>{verdict}</b> Their own design is ahead for {better}, behind for {worse} and level for{' '}
          {patients.length - better - worse}. People with too few events to part in two are left out.
        </p>
      </div>
      <Aside name="designs" title="Each person’s design">
        <Table
          caption="The design shown is the best on all of a person’s windows. The AUC is that of choosing on one half and scoring on the other."
          titles={['Subject', 'Events', 'Own design', 'AUC of own choice', 'Cohort’s pick', 'AUC of the pick']}
          rows={patients.map(({ id, events, design, ownAuc, cohortDesign, cohortAuc }) => [
            id,
            events,
            <DesignLink electrodes={design} />,
            formatAuc(ownAuc),
            <DesignLink electrodes={cohortDesign} />,
            formatAuc(cohortAuc),
          ])}
        />
      </Aside>
    </>
  );
}

export function SinglePatients({ study }: { study: Study }): ReactElement {
  const results = SINGLE_PATIENTS.of(study) ?? [];
  const wanted = useChoices().shown.own;
  const result = results.find(({ size }) => `${size}` === wanted) ?? results.at(-1);
  const tools = result && results.length > 1 && (
    <Segmented
      label="Size of a person’s design"
      value={`${result.size}`}
      options={Object.fromEntries(results.map(({ size }) => [size, `${size} electrodes`]))}
      onChange={(size) => show('own', size)}
    />
  );
  return (
    <>
      <p className="muted lead">
        A person’s design is chosen on half of their {study.provenance.task.classNames[1]} events and scored on the
        others, both ways round, by a model that never saw them. The cohort’s pick is the best design on everyone else.
        {!result &&
          study.provenance.task.id === ALPHA &&
          ' It needs people who closed and opened their eyes twice or more.'}
      </p>
      {tools && <div className="row">{tools}</div>}
      {result ? (
        <Comparison result={result} />
      ) : (
        <RunExperiment study={study} experiment={singlePatientsExperiment}>
          Choose for each person
        </RunExperiment>
      )}
    </>
  );
}
