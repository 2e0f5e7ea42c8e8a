// A few people's windows of one device, held in memory so that every kind of damage starts from one reading.

import { groups } from 'd3-array';
import type { DatasetEntry, Recording, Span } from '../../recordings/recording.ts';
import { endOf, outsideSegments, samplesWithin, segmentOf } from '../../recordings/spans.ts';
import type { Montage } from '../../scalp/montages.ts';
import { type ChannelSignal, type Derivation, readChannels } from '../../signal/derivation.ts';
import { extractWindows } from '../../signal/feature-sets/sets.ts';
import type { FeatureSpec } from '../../signal/features.ts';
import type { FrontEnd } from '../../signal/front-end/settings.ts';
import type { PlannedWindow } from '../../signal/window-plan.ts';
import type { WindowSet } from '../../signal/window-set.ts';
import { asStudyReads } from '../../study/plan/front-end.ts';

/** The run-in of the highpasses that are swept, and the reach of the resampler at the lowest rate. */
export const BEFORE_SECONDS = 3;
export const AFTER_SECONDS = 1;

export interface HeldRecording {
  subject: string;
  path: string;
  spans: Span[];
  /** `[spans, placings * channels]`. */
  signals: ChannelSignal[][];
}

/** The windows with their margins, joined where those meet. */
function spansAround({ segments }: Recording, windows: readonly PlannedWindow[], windowSeconds: number): Span[] {
  const spans = windows.map(({ onsetSeconds }) => ({ onsetSeconds, durationSeconds: windowSeconds }));
  return groups(spans, (span) => segmentOf(segments, span)!).flatMap(([segment, own]) => {
    const joined: Span[] = [];
    for (const span of own) {
      const startSeconds = Math.max(segment.onsetSeconds, span.onsetSeconds - BEFORE_SECONDS);
      const onsetSeconds =
        joined.length > 0 && startSeconds <= endOf(joined.at(-1)!) ? joined.pop()!.onsetSeconds : startSeconds;
      joined.push({
        onsetSeconds,
        durationSeconds: Math.min(endOf(segment), endOf(span) + AFTER_SECONDS) - onsetSeconds,
      });
    }
    return joined;
  });
}

export async function hold(
  { subject, recording }: DatasetEntry,
  windows: readonly PlannedWindow[],
  windowSeconds: number,
  derivations: readonly Derivation[],
): Promise<HeldRecording> {
  const spans = spansAround(recording, windows, windowSeconds);
  const signals = [];
  for (const span of spans) signals.push(await readChannels(recording, derivations, span));
  return { subject, path: recording.path, spans, signals };
}

/** One placing's channels as a recording of their own. */
function entryOf({ subject, path, spans, signals }: HeldRecording, channels: string[], placing: number): DatasetEntry {
  const first = placing * channels.length;
  const recording: Recording = {
    path,
    durationSeconds: endOf(spans.at(-1)!),
    signals: channels.map((name, i) => ({ label: name, name, reference: '', rateHz: signals[0][first + i].rateHz })),
    segments: spans,
    events: [],
    warnings: [],
    async read(indices, span) {
      const segment = segmentOf(spans, span)!;
      return indices.map((index) => {
        const { rateHz, samplesUv } = signals[spans.indexOf(segment)][first + index];
        const place = samplesWithin(segment, span, rateHz);
        if (!place) throw outsideSegments(path, span);
        return samplesUv.slice(place.first, place.first + place.count);
      });
    },
  };
  return { subject, split: null, recording, events: [] };
}

/** A front end, and the index of a placing. */
export interface Damage {
  frontEnd?: FrontEnd;
  placing: number;
}

export interface Batch {
  recordings: HeldRecording[];
  /** Their entries count the recordings. */
  windows: PlannedWindow[];
  /** What the device measures, and the channels that the model reads of that. */
  channels: string[];
  montage: Montage;
  features: FeatureSpec;
  seed: number;
  damages: Damage[];
}

/** The batch's windows under each damage. */
export async function damagedWindows(batch: Batch): Promise<WindowSet[]> {
  const { recordings, windows, channels, montage, features, seed } = batch;
  const sets = [];
  for (const { frontEnd, placing } of batch.damages) {
    const held = recordings.map((own) => entryOf(own, channels, placing));
    const entries = asStudyReads(held, { frontEnd, seed, features });
    const set = await extractWindows(entries, windows, montage, features);
    // Mirror images may follow the windows themselves.
    sets.push({ ...set, features: set.features.slice(0, windows.length * set.tokens * set.inputs) });
  }
  return sets;
}
