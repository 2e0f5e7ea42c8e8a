import type { ReactElement } from 'react';
import { agreement, channelRanking, designFrom } from '../../experiments/rankings/rankings.ts';
import type { ForestRanking } from '../../experiments/rankings/results.ts';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import type { Study } from '../../study/study.ts';
import { Select } from '../common/controls.tsx';
import { formatAuc } from '../common/format.ts';
import { Table } from '../common/Table.tsx';
import { Aside, show } from '../evidence/parts.tsx';
import { DesignLink } from '../shell/ViewLink.tsx';
import { useChoices } from '../state/history.ts';
import { HeatMap } from './HeatMap.tsx';

interface Props {
  study: Study;
  forest: ForestRanking;
  /** Of the design to start from. */
  size: number;
}

export function PatientMap({ study: { montage }, forest, size }: Props): ReactElement {
  // A subject's name could identify a patient, so the link holds their place in the list.
  const wanted = Number(useChoices().shown.subject);
  const { id, importance, auc } = forest.patients[wanted] ?? forest.patients[0];
  const [ranking, cohort] = [importance, forest.importance].map((own) => channelRanking(montage, 'forest', own));
  const options = Object.fromEntries(forest.patients.map(({ id }) => [id, id]));
  return (
    <Aside name="person" title="One person’s forest">
      <div className="patient-map">
        <HeatMap title={id} {...{ montage, ranking }} />
        <div className="stack">
          <div className="row">
            <Select
              label="Subject"
              value={id}
              options={options}
              onChange={(next) => show('subject', `${forest.patients.findIndex((own) => own.id === next)}`)}
            />
          </div>
          <p className="muted">
            The ranking of a forest grown on {id} alone. Its agreement with the cohort’s forest is{' '}
            <b>{agreement(ranking, cohort)?.toFixed(2).replace('-', '−') ?? 'unknown'}</b>.
          </p>
          {auc ? (
            <Table
              caption="Chosen on one half, scored on the other"
              titles={['Channels', 'AUC']}
              rows={forest.patientSets.map((name, i) => [name, formatAuc(auc[i])])}
            />
          ) : (
            <p className="muted">There are too few events to choose channels on some and score them on others.</p>
          )}
          <DesignLink prefix="Start from " electrodes={electrodeNamesOf(montage, designFrom(montage, ranking, size))} />
        </div>
      </div>
    </Aside>
  );
}
