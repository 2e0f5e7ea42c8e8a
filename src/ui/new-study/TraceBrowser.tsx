import { ChevronLeft, ChevronRight, Minus, Plus } from 'lucide-react';
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { messageOf } from '../../errors/input-error.ts';
import type { LabelledEvent, Span } from '../../recordings/recording.ts';
import type { Trace } from '../../signal/traces.ts';
import type { Check } from '../../study/run/draft.ts';
import { IconButton, Panel, Select } from '../common/controls.tsx';
import { TextField } from '../common/fields.tsx';
import { useSize } from '../common/use-size.ts';
import { addCorrections, useDraft } from './draft-store.ts';
import { LABEL_WIDTH, TraceChart } from './TraceChart.tsx';

const PAGE_SECONDS = 10;

interface Page {
  span: Span;
  traces: Trace[];
  events: LabelledEvent[];
  failure?: string;
}

function usePage(recording: number, onsetSeconds: number, steps: number): Page | null {
  const worker = useDraft(({ worker }) => worker);
  const id = useDraft(({ cohorts, shown }) => cohorts[shown]?.id);
  const [page, setPage] = useState<Page | null>(null);
  useEffect(() => {
    if (!worker || steps <= 0) return;
    let wanted = true;
    const span = { onsetSeconds, durationSeconds: PAGE_SECONDS };
    void worker
      .guard(Promise.all([worker.remote.traces(id, recording, span, steps), worker.remote.events(id, recording)]))
      .then(
        ([traces, events]): Page => ({ span, traces, events }),
        (error): Page => ({ span, traces: [], events: [], failure: messageOf(error) }),
      )
      .then((loaded) => wanted && setPage(loaded));
    return () => void (wanted = false);
  }, [worker, id, recording, onsetSeconds, steps]);
  return page;
}

export function TraceBrowser({ check: { survey, rule } }: { check: Check }): ReactElement {
  const [[recording, onsetSeconds], setPlace] = useState([0, 0]);
  const [gain, setGain] = useState(0);
  const [box, { width }] = useSize();
  const page = usePage(recording, onsetSeconds, width - LABEL_WIDTH);
  const paths = useMemo(() => Object.fromEntries(survey.recordings.map(({ path }, index) => [index, path])), [survey]);
  const { path, subject, durationSeconds } = survey.recordings[recording];
  const lastOnset = Math.max(0, Math.ceil(durationSeconds - PAGE_SECONDS));
  const goTo = (seconds: number): void => setPlace([recording, Math.max(0, Math.min(lastOnset, Math.floor(seconds)))]);
  const next = page?.events.find((event) => Math.min(lastOnset, Math.floor(event.onsetSeconds - 2)) > onsetSeconds);
  const share = (seconds: number): string => `${(100 * seconds) / (durationSeconds || 1)}%`;

  const tools = (
    <div className="row tools">
      <IconButton icon={Minus} label="Smaller traces" disabled={gain <= -4} onClick={() => setGain(gain - 1)} />
      <IconButton icon={Plus} label="Larger traces" disabled={gain >= 4} onClick={() => setGain(gain + 1)} />
      <IconButton
        icon={ChevronLeft}
        label="Earlier"
        disabled={onsetSeconds === 0}
        onClick={() => goTo(onsetSeconds - PAGE_SECONDS)}
      />
      <IconButton
        icon={ChevronRight}
        label="Later"
        disabled={onsetSeconds >= lastOnset}
        onClick={() => goTo(onsetSeconds + PAGE_SECONDS)}
      />
      <button type="button" disabled={!next} onClick={() => goTo(next!.onsetSeconds - 2)}>
        Next event
      </button>
    </div>
  );
  return (
    <Panel title="Traces" tools={tools}>
      <div className="row wrap">
        <Select<string>
          label="Recording"
          value={`${recording}`}
          options={paths}
          onChange={(index) => setPlace([Number(index), 0])}
        />
        <span className="muted">belongs to</span>
        <TextField
          label="Subject of this recording"
          value={subject}
          onCommit={(name) => addCorrections('subjects', [[path, name]])}
        />
      </div>
      <div className="timeline">
        <svg aria-hidden>
          {page?.events.slice(0, 2000).map((event, index) => (
            <g key={index} className={rule.positive.includes(event.label) ? 'event positive' : 'event'}>
              <rect
                x={share(event.onsetSeconds)}
                width={share(Math.max(event.durationSeconds, durationSeconds / 500))}
                height="100%"
              />
            </g>
          ))}
        </svg>
        <input
          type="range"
          aria-label="Time in the recording, in seconds"
          min={0}
          max={Math.ceil(durationSeconds)}
          value={onsetSeconds}
          onChange={({ target }) => goTo(target.valueAsNumber)}
        />
      </div>
      <div ref={box} className="trace-box" tabIndex={0} role="group" aria-label="Signals">
        {page?.failure && <p className="callout">{page.failure}</p>}
        {page && !page.failure && <TraceChart {...page} {...{ width, gain }} positiveLabels={rule.positive} />}
      </div>
    </Panel>
  );
}
