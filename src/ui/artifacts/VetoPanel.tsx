import type { ReactElement } from 'react';
import { type ArtifactVeto, VETO } from '../../experiments/artifacts/results.ts';
import { describeVetoSource, vetoNotes, vetoTable } from '../../experiments/artifacts/veto-table.ts';
import { electrodeNamesOf } from '../../scalp/designs.ts';
import type { Study } from '../../study/study.ts';
import { Panel } from '../common/controls.tsx';
import { TableHead, WideTable } from '../common/Table.tsx';
import { saveResults } from '../evidence/experiment-store.ts';
import { startJob } from '../jobs/job-store.ts';
import { JobControls } from '../jobs/JobControls.tsx';
import { useChoices } from '../state/history.ts';
import { useNamer } from '../state/preferences.ts';
import { tradeOf } from '../state/trade.ts';
import './artifacts.css';

const TITLE = 'Should artifacts veto an alarm? (simulated)';

const classOf = (column: number): string => ['text', 'text', 'count', 'count', 'muted', 'muted', ''][column];

function VetoTable({ veto }: { veto: ArtifactVeto }): ReactElement {
  const { header, groups } = vetoTable(veto);
  return (
    <>
      <h3>{describeVetoSource(veto)}</h3>
      <WideTable label={`Table: ${TITLE}`} className="veto">
        <TableHead titles={header} classOf={classOf} />
        {groups.map((rows, group) => (
          <tbody key={group}>
            {rows.map(([size, ...cells], row) => (
              <tr key={row}>
                {row === 0 && (
                  <th scope="rowgroup" rowSpan={rows.length} className="text">
                    {size}
                  </th>
                )}
                {cells.map((cell, column) => (
                  <td key={column} className={classOf(column + 1)}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        ))}
      </WideTable>
      <p className="caption">{vetoNotes(veto).join(' ')}</p>
    </>
  );
}

export function VetoPanel({ study }: { study: Study }): ReactElement {
  const choices = useChoices();
  const name = useNamer();
  const veto = VETO.of(study);
  const { design, row } = tradeOf(study, choices);
  const electrodes = electrodeNamesOf(study.montage, design);
  const simulate = (own?: string[]): Promise<void> =>
    startJob('artifacts', 'veto', async ({ inWorker }) => {
      const artifactVeto = await inWorker((remote, report) => remote.veto(study, own, report));
      await saveResults(choices.study, study, { artifactVeto });
    });
  return (
    <Panel title={TITLE} className="card">
      <p className="muted lead">
        A veto holds an alarm back while the seconds behind it are flagged as artifacts. That can spare false alarms,
        and it can hide a seizure that moves the face or the jaw.
      </p>
      {veto && <VetoTable veto={veto} />}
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
    </Panel>
  );
}
