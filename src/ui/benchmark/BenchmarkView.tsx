import type { ReactElement } from 'react';
import { create } from 'zustand';
import { version } from '../../../package.json';
import type { MachineBenchmark } from '../../benchmark/machine.ts';
import { benchmarkTables, benchmarkVerdict } from '../../benchmark/tables.ts';
import { resultLines } from '../../study/query/table.ts';
import { Panel } from '../common/controls.tsx';
import { copy } from '../common/copy.ts';
import { download } from '../common/download.ts';
import { Table } from '../common/Table.tsx';
import { startJob } from '../jobs/job-store.ts';
import { JobControls } from '../jobs/JobControls.tsx';
import '../evidence/evidence.css';
import './benchmark.css';

const useResult = create<MachineBenchmark | null>(() => null);

const startBenchmark = (): Promise<void> =>
  startJob('benchmark', 'machine', async ({ inWorker }) =>
    useResult.setState(await inWorker((remote, report) => remote.benchmark(report)), true),
  );

const reportOf = (result: MachineBenchmark): string =>
  [
    `Electrode Studio ${version}, measured on simulated recordings`,
    `${navigator.hardwareConcurrency} logical processors, ${navigator.userAgent}`,
    benchmarkVerdict(result),
    ...resultLines(benchmarkTables(result)),
  ].join('\n');

export default function BenchmarkView(): ReactElement {
  const result = useResult();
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
        <JobControls kind="benchmark" name="machine">
          <button type="button" className="primary" onClick={startBenchmark}>
            {result ? 'Measure again' : 'Measure this machine'}
          </button>
          {result && (
            <>
              <button type="button" onClick={() => copy('report', reportOf(result))}>
                Copy report
              </button>
              <button type="button" onClick={save}>
                Save as JSON
              </button>
            </>
          )}
        </JobControls>
        {result && <p className="verdict-sentence">{benchmarkVerdict(result)}</p>}
        {result &&
          benchmarkTables(result).map(({ title, header, rows, notes }) => (
            <Panel
              key={title}
              title={title}
              className="card"
              tools={<span className="badge">Simulated recordings</span>}
            >
              <Table caption={title} titles={header} rows={rows} className="untitled" />
              <p className="caption">{notes}</p>
            </Panel>
          ))}
      </div>
    </div>
  );
}
