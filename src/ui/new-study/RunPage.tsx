import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { ENGINE_LABELS } from '../../compute/pool.ts';
import { scoredSpace } from '../../tradeoff/measures.ts';
import { Panel } from '../common/controls.tsx';
import { formatDuration } from '../common/format.ts';
import { usePalette } from '../common/palette.ts';
import { type Size, useSize } from '../common/use-size.ts';
import { HeadMap } from '../head/HeadMap.tsx';
import type { Progress } from '../jobs/job-store.ts';
import { JobProgress } from '../jobs/JobControls.tsx';
import { BareScatter } from '../scatter/BareScatter.tsx';
import { heatNotes } from './heat.ts';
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

const SETTLING_SECONDS = 3;

/** From the pace of the bar since `since` last changed, once there has been enough of it to tell. */
function useSecondsLeft(share: number, since: unknown): number | null {
  const [left, setLeft] = useState<number | null>(null);
  const start = useRef<{ share: number; time: number; since: unknown }>(null);
  useEffect(() => {
    if (!start.current || start.current.since !== since) start.current = { share, time: performance.now(), since };
    const [seconds, gained] = [(performance.now() - start.current.time) / 1000, share - start.current.share];
    setLeft(seconds > SETTLING_SECONDS && gained > 0 ? (seconds * (1 - share)) / gained : null);
  }, [share, since]);
  return left;
}

function Preview({ preview, simulated, provisional }: LiveRun & Pick<Props, 'preview'>): ReactElement {
  const [box, size] = useSize();
  const palette = usePalette();
  const { montage, designs, auc } = preview;
  return (
    <div className="two-columns watch">
      <Panel title="Where it is detected">
        <div role="img" aria-label="Each electrode’s mean AUC so far">
          <div inert>
            <HeadMap
              montage={montage}
              selected={[]}
              notes={heatNotes(montage, designs, auc, palette)}
              onPress={() => {}}
            />
          </div>
        </div>
        <p className="caption">Each electrode’s mean AUC in the smallest designs, on held-out recordings.</p>
      </Panel>
      <Panel title="Designs so far" tools={provisional && <span className="badge">{provisional}</span>}>
        <div ref={box} className="plot">
          <LiveScatter {...{ preview, size }} aucTitle={simulated ? 'AUC (simulated)' : 'AUC'} />
        </div>
      </Panel>
    </div>
  );
}

export function RunPage({ progress }: { progress: Progress }): ReactElement {
  const live = useRuns(({ live }) => live!);
  const { name, simulated, engine, resumed, preview } = live;
  const secondsLeft = useSecondsLeft(progress.done, resumed);
  return (
    <>
      <div className="row wrap">
        <h2 className="headline">{name}</h2>
        {simulated && <span className="badge">Simulated</span>}
      </div>
      <JobProgress of={progress}>
        <div className="row spread wrap grow">
          <span role="status">
            {progress.label}
            {engine && ` on ${ENGINE_LABELS[engine]}`}
            {resumed && ', resumed from a checkpoint'}
          </span>
          <span className="muted">
            {Math.floor(100 * progress.done)}%{secondsLeft !== null && `, about ${formatDuration(secondsLeft)} left`}
          </span>
        </div>
      </JobProgress>
      {preview ? (
        <Preview {...live} preview={preview} />
      ) : (
        <p className="muted">The first scores show once a model is trained. You can look at other views meanwhile.</p>
      )}
    </>
  );
}
