import type { ReactElement } from 'react';
import { vetoExperiment } from '../../experiments/artifacts/experiments.ts';
import { VETO } from '../../experiments/artifacts/results.ts';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import type { Study } from '../../study/study.ts';
import { ResultTables } from '../common/Table.tsx';
import { saveResults } from '../jobs/experiments.ts';
import { startJob } from '../jobs/job-store.ts';
import { JobControls } from '../jobs/JobControls.tsx';
import { useChoices } from '../state/history.ts';
import { useNamer } from '../state/preferences.ts';
import { useStudy } from '../state/studies.ts';
import { tradeOf } from '../state/trade.ts';
import './artifacts.css';

const classOf = (column: number): string => ['text', 'text', 'count', 'count', 'muted', 'muted', ''][column];

export function VetoPanel({ study }: { study: Study }): ReactElement {
  const choices = useChoices();
  const name = useNamer();
  const veto = VETO.of(study);
  const whole = useStudy()!;
  const { design, row } = tradeOf(whole, choices);
  const electrodes = electrodeNamesOf(study.montage, design);
  const simulate = (own?: string[]): Promise<void> =>
    startJob('artifacts', 'veto', async ({ inWorker }) => {
      const artifactVeto = await inWorker((remote, report) => remote.veto(study, own, report));
      await saveResults(choices.study, whole, { artifactVeto });
    });
  return (
    <>
      <p className="muted lead">
        A veto holds an alarm back while the seconds behind it are flagged as artifacts. That can spare false alarms,
        and it can hide a seizure that moves the face or the jaw.
      </p>
      {veto && (
        <ResultTables
          tables={vetoExperiment.tables(veto, study)}
          className="veto"
          classOf={classOf}
          rowProps={(row) => ({ className: row % veto.cohorts[0].rows.length > 0 ? 'same-size' : undefined })}
        />
      )}
      <JobControls kind="artifacts" name="veto">
        {!veto && (
          <button type="button" onClick={() => simulate()}>
            Simulate the veto
          </button>
        )}
        {row >= 0 && veto?.electrodes.join() !== electrodes.join() && (
          <button type="button" onClick={() => simulate(electrodes)}>
            {`Simulate with your design (${electrodes.length > 6 ? `${electrodes.length} electrodes` : electrodes.map(name).join(' ')})`}
          </button>
        )}
      </JobControls>
    </>
  );
}
