import { greatest, mean } from 'd3-array';
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import type { LabelledEvent, Recording } from '../../recordings/recording.ts';
import { simulateCohort } from '../../recordings/simulator/cohort.ts';
import { type ChannelSignal, derive, readChannels } from '../../signal/derivation.ts';
import type { Trace } from '../../signal/traces.ts';
import { useSize } from '../common/use-size.ts';
import { TraceChart } from '../new-study/TraceChart.tsx';
import { useNamer } from '../state/preferences.ts';
import { DEMO_COHORT, DEMO_MONTAGE } from './setup.ts';

const SECONDS = 12;
const LEAD_SECONDS = 3;

/** Differences over so many samples leave out the slow background, and keep a seizure's rhythm. */
const LAG = 8;

const read = (recording: Recording, names: string[], onsetSeconds: number): Promise<ChannelSignal[]> =>
  readChannels(
    recording,
    names.map((name) => derive(recording.signals, name)!),
    { onsetSeconds, durationSeconds: SECONDS },
  );

/** Most of the seizures cannot be seen by eye, so this is the one over which a channel at the focus grows most. */
async function plainestSeizure(focus: string): Promise<{ recording: Recording; onsetSeconds: number }> {
  const channel = DEMO_MONTAGE.channels.find(({ name }) => name.split('-').includes(focus))!.name;
  const swing = (samples: Float32Array): number => mean(samples.subarray(LAG), (uv, i) => (uv - samples[i]) ** 2)!;
  const seizures = simulateCohort({ ...DEMO_COHORT, focus }).entries.flatMap(({ recording }) =>
    recording.events.map(async (event) => {
      const onsetSeconds = event.onsetSeconds - LEAD_SECONDS;
      const [{ samplesUv, rateHz }] = await read(recording, [channel], onsetSeconds);
      const lead = LEAD_SECONDS * rateHz;
      return { recording, onsetSeconds, growth: swing(samplesUv.subarray(-lead)) / swing(samplesUv.subarray(0, lead)) };
    }),
  );
  return greatest(await Promise.all(seizures), ({ growth }) => growth)!;
}

async function excerptOf(focus: string | null): Promise<{ traces: Trace[]; events: LabelledEvent[] }> {
  // Every recording opens on a minute of background.
  const { recording, onsetSeconds } = focus
    ? await plainestSeizure(focus)
    : { ...simulateCohort(DEMO_COHORT).entries[0], onsetSeconds: 0 };
  const names = DEMO_MONTAGE.channels.map(({ name }) => name);
  const channels = await read(recording, names, onsetSeconds);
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
