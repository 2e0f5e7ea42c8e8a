import { type ReactElement, useMemo } from 'react';
import { ENGINE_LABELS } from '../../compute/pool.ts';
import { scoredSpace } from '../../tradeoff/measures.ts';
import { Panel } from '../common/controls.tsx';
import { formatCount, formatDuration } from '../common/format.ts';
import { LossChart } from '../common/LossChart.tsx';
import { type Size, useSize } from '../common/use-size.ts';
import type { Progress } from '../jobs/job-store.ts';
import { JobProgress } from '../jobs/JobControls.tsx';
import { BareScatter } from '../scatter/BareScatter.tsx';
import type { LiveRun } from './live-run.ts';
import { useRuns } from './run-store.ts';

interface Props {
  preview: NonNullable<LiveRun['preview']>;
  aucTitle: string;
  size: Size;
}

function LiveScatter({ preview: { montage, designs, auc }, aucTitle, size }: Props): ReactElement {
  const unscored = useMemo(() => scoredSpace(montage, designs, new Float32Array()), [montage, designs]);
  return <BareScatter space={{ ...unscored, auc }} {...{ aucTitle, size }} />;
}

export function RunPage({ progress }: { progress: Progress }): ReactElement {
  const live = useRuns(({ live }) => live!);
  const { name, simulated, secondsLeft, engine, resumed, preview, provisional } = live;
  const { label, done, total } = progress;
  const [box, size] = useSize();
  return (
    <>
      <Panel title={name} className="card" tools={simulated && <span className="badge">Simulated</span>}>
        <JobProgress of={progress}>
          <div className="row spread wrap grow">
            <span role="status">
              {label}
              {engine && ` on ${ENGINE_LABELS[engine]}`}
              {resumed && ', resumed from a checkpoint'}
            </span>
            <span className="muted">
              {done > 0 && `${formatCount(done)} of ${formatCount(total)}`}
              {secondsLeft !== null && `, about ${formatDuration(secondsLeft)} left in this step`}
            </span>
          </div>
        </JobProgress>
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
