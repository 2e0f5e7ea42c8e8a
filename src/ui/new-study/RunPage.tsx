import type { ReactElement } from 'react';
import { ENGINE_LABELS } from '../../compute/pool.ts';
import { STAGE_NAMES } from '../../study/run/job.ts';
import { Panel } from '../common/controls.tsx';
import { formatCount, formatDuration } from '../common/format.ts';
import { LossChart } from '../common/LossChart.tsx';
import { useSize } from '../common/use-size.ts';
import type { LiveRun } from './live-run.ts';
import { LiveScatter } from './LiveScatter.tsx';
import { cancelRun } from './run-store.ts';

export function RunPage({ live }: { live: LiveRun }): ReactElement {
  const { name, simulated, stage, done, total, secondsLeft, engine, resumed, preview, provisional } = live;
  const step = live.step ?? STAGE_NAMES[stage];
  const [box, size] = useSize();
  const tools = (
    <div className="row">
      {simulated && <span className="badge">Simulated</span>}
      <button type="button" className="large" onClick={cancelRun}>
        Cancel
      </button>
    </div>
  );
  return (
    <>
      <Panel title={name} className="card" tools={tools}>
        <progress aria-label={step} value={done} max={total} />
        <div className="row spread wrap">
          <span role="status">
            {step}
            {engine && ` on ${ENGINE_LABELS[engine]}`}
            {resumed && ', resumed from a checkpoint'}
          </span>
          <span className="muted">
            {done > 0 && `${formatCount(done)} of ${formatCount(total)}`}
            {secondsLeft !== null && `, about ${formatDuration(secondsLeft)} left in this step`}
          </span>
        </div>
      </Panel>
      <div className="two-columns watch">
        <Panel title="Training loss" className="card">
          <LossChart losses={live.losses} episodes={live.episodes} />
          <p className="caption">A line for each fold’s model. Every episode is another set of electrodes.</p>
        </Panel>
        <Panel
          title="Designs, smallest first"
          className="card"
          tools={provisional && <span className="badge">{provisional}</span>}
        >
          <div ref={box} className="plot">
            {preview ? (
              <LiveScatter {...{ preview, size }} aucTitle={simulated ? 'AUC (simulated)' : 'AUC'} />
            ) : (
              <p className="waiting muted">They appear here once a model is trained.</p>
            )}
          </div>
        </Panel>
      </div>
    </>
  );
}
