import type { ReactElement } from 'react';
import { benchmarkTables } from '../../benchmark/tables.ts';
import { Panel } from '../common/controls.tsx';
import { download } from '../common/download.ts';
import { Table } from '../common/Table.tsx';
import { startBenchmark, useBenchmark } from './benchmark-store.ts';
import '../evidence/evidence.css';
import './benchmark.css';

export default function BenchmarkView(): ReactElement {
  const { running, result, failure } = useBenchmark();
  const save = (): void =>
    download(
      'electrode-studio-benchmark.json',
      [JSON.stringify({ simulated: true, ...result }, null, 2)],
      'application/json',
    );
  return (
    <div className="page-view">
      <div className="page benchmark">
        <div className="stack">
          <h2>How fast is this machine?</h2>
          <p className="muted">
            This runs a small study on simulated recordings, and times each engine beside its baseline. It takes about
            half a minute, and nothing is sent anywhere. Close other work first, and keep this tab in front.
          </p>
        </div>
        {failure && (
          <p className="callout" role="alert">
            {failure}
          </p>
        )}
        {running ? (
          <div className="stack">
            <progress aria-label={running.label} value={running.done} max={running.total} />
            <div className="row spread">
              <span className="caption" role="status">
                {running.label}…
              </span>
              <button type="button" onClick={running.cancel}>
                Cancel
              </button>
            </div>
          </div>
        ) : (
          <div className="row">
            <button type="button" className="primary" onClick={startBenchmark}>
              {result ? 'Measure again' : 'Measure this machine'}
            </button>
            {result && (
              <button type="button" onClick={save}>
                Save as JSON
              </button>
            )}
          </div>
        )}
        {result &&
          benchmarkTables(result).map(({ title, header, rows, notes }) => (
            <Panel key={title} title={title} className="card" tools={<span className="badge">Simulated</span>}>
              <Table caption={title} titles={header} rows={rows} />
              <p className="caption">{notes}</p>
            </Panel>
          ))}
      </div>
    </div>
  );
}
