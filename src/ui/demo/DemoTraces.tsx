import { type ReactElement, useEffect, useMemo, useState } from 'react';
import type { LabelledEvent } from '../../recordings/recording.ts';
import { simulateCohort } from '../../recordings/simulator/cohort.ts';
import { derive, readChannels } from '../../signal/derivation.ts';
import type { Trace } from '../../signal/traces.ts';
import { useSize } from '../common/use-size.ts';
import { TraceChart } from '../new-study/TraceChart.tsx';
import { useNamer } from '../state/preferences.ts';
import { DEMO_COHORT, DEMO_MONTAGE } from './setup.ts';

const SECONDS = 12;
const LEAD_SECONDS = 3;

/** The first person's channels round the start of their first seizure, or without a focus their background. */
async function excerptOf(focus: string | null): Promise<{ traces: Trace[]; events: LabelledEvent[] }> {
  const [{ recording }] = simulateCohort({
    ...DEMO_COHORT,
    subjects: 1,
    ...(focus ? { focus } : { seizuresPerSubject: 0 }),
  }).entries;
  const span = { onsetSeconds: focus ? recording.events[0].onsetSeconds - LEAD_SECONDS : 0, durationSeconds: SECONDS };
  const names = DEMO_MONTAGE.channels.map(({ name }) => name);
  const channels = await readChannels(
    recording,
    names.map((name) => derive(recording.signals, name)!),
    span,
  );
  return {
    traces: channels.map(({ samplesUv }, i) => ({
      label: names[i],
      name: names[i],
      lowUv: samplesUv,
      highUv: samplesUv,
    })),
    events: focus ? [{ onsetSeconds: LEAD_SECONDS, durationSeconds: SECONDS, label: 'Seizure' }] : [],
  };
}

export function DemoTraces({ focus }: { focus: string | null }): ReactElement {
  const [box, { width }] = useSize();
  const name = useNamer();
  const [excerpt, setExcerpt] = useState<Awaited<ReturnType<typeof excerptOf>>>();
  useEffect(() => void excerptOf(focus).then(setExcerpt), [focus]);
  // The traces are many points, and the view round them is drawn again with every score.
  const chart = useMemo(() => {
    if (!excerpt || width === 0) return null;
    const traces = excerpt.traces.map((trace) => ({ ...trace, name: trace.label.split('-').map(name).join('-') }));
    return (
      <TraceChart
        {...{ traces, width }}
        events={excerpt.events}
        span={{ onsetSeconds: 0, durationSeconds: SECONDS }}
        positiveLabels={['Seizure']}
        gain={0}
        isMarked={({ label }) => label.split('-').includes(focus!)}
      />
    );
  }, [excerpt, width, name, focus]);
  return <div ref={box}>{chart}</div>;
}
