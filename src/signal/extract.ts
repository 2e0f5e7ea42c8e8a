import { mean, range } from 'd3-array';
import memoizeOne from 'memoize-one';
import { InputError, isInputError } from '../errors/input-error.ts';
import { reasonOf } from '../recordings/problems.ts';
import type { DatasetEntry, Recording, SignalInfo, Span } from '../recordings/recording.ts';
import {
  type ChannelSignal,
  type Derivation,
  derive,
  kindOfSignals,
  modelled,
  rateOf,
  readChannels,
} from './derivation.ts';
import type { FeatureSpec } from './features.ts';
import { resample } from './resample.ts';
import { inFirstRecording, type PlannedWindow } from './window-plan.ts';
import { allocateFeatures, type Featurizer, type WindowSet } from './window-set.ts';

/** Bounds the signal that is in memory at once. */
const CHUNK_SECONDS = 240;

/** One waits while the other is measured. */
const CHUNKS_A_HELPER = 2;

type Place = Pick<PlannedWindow, 'entry' | 'stretch' | 'onsetSeconds'>;
export type OnProgress = (done: number, total: number) => unknown;

/** Another thread, which gives what the spec's featurizer extracts from each signal. It may keep their memory. */
export interface Extractor {
  extract(
    spec: FeatureSpec,
    signals: ChannelSignal[],
    onsetsSeconds: number[],
    sumsJson?: string,
  ): Promise<Float32Array[]>;
}

const parseSums = memoizeOne((json: string) => JSON.parse(json) as Derivation[]);

/**
 * The features of each signal, or with sums, one array of all sums' features. The sums come as JSON, since thousands of
 * small objects take longer to pass to a thread than to measure.
 */
export function extractFrom(
  { extract, extractSums }: Featurizer,
  signals: readonly ChannelSignal[],
  onsetsSeconds: readonly number[],
  sumsJson?: string,
): Float32Array[] {
  if (!sumsJson) return signals.map((signal) => extract(signal, onsetsSeconds));
  const rateHz = Math.min(...signals.map((own) => own.rateHz));
  const samples = signals.map((own) => resample(own.samplesUv, own.rateHz, rateHz));
  return [extractSums!(samples, rateHz, parseSums(sumsJson), onsetsSeconds)];
}

/** What to read for these channels. Where they far outnumber the signals, each signal is read and transformed once. */
function readingOf(derivations: Derivation[], canSum: boolean): { read: Derivation[]; sumsJson?: string } {
  const needed = [...new Set(derivations.flat().map(({ signal }) => signal))];
  if (!canSum || derivations.length <= 2 * needed.length) return { read: derivations };
  const sums = derivations.map((own) => own.map(({ signal, weight }) => ({ signal: needed.indexOf(signal), weight })));
  return { read: needed.map((signal) => [{ signal, weight: 1 }]), sumsJson: JSON.stringify(sums) };
}

/** Whether an error says that one recording's samples could not be read. */
export function isUnreadable(error: unknown): error is InputError & { path: string } {
  return isInputError(error) && 'path' in error;
}

/** Runs of touching windows, as index ranges. */
function* chunksOf(plan: readonly Place[], featurizer: Featurizer): Generator<[number, number]> {
  const { windowSeconds, chunkSeconds = CHUNK_SECONDS } = featurizer;
  for (let start = 0, end = 1; start < plan.length; start = end++) {
    const joins = (next: Place): boolean =>
      next.entry === plan[start].entry &&
      next.stretch === plan[start].stretch &&
      next.onsetSeconds <= plan[end - 1].onsetSeconds + windowSeconds + 1e-6 &&
      next.onsetSeconds < plan[start].onsetSeconds + chunkSeconds;
    while (end < plan.length && joins(plan[end])) end++;
    yield [start, end];
  }
}

export function subjectIdsOf(entries: readonly DatasetEntry[], plan: readonly PlannedWindow[]): string[] {
  return [...new Set(plan.map(({ entry }) => entries[entry].subject))].sort();
}

/** Many channels as sums of a few sources, each of which is a sum of a recording's signals. */
export interface Mixing {
  sources: Derivation[];
  /** One that the recording cannot give has no terms. */
  channels: Derivation[];
}
export type Mixer = (signals: readonly SignalInfo[], channelNames: readonly string[]) => Mixing;

/** The places of the channels that these signals cannot give. */
export function lackingChannels(
  signals: readonly SignalInfo[],
  channelNames: readonly string[],
  mixer?: Mixer,
): number[] {
  const mixed = mixer?.(signals, channelNames).channels;
  return range(channelNames.length).filter((i) => (mixed ? mixed[i].length === 0 : !derive(signals, channelNames[i])));
}

/** Most recordings of a dataset have the same signals, so what follows from those is worked out once for each kind. */
export function bySignals<T>(workOut: (signals: readonly SignalInfo[]) => T): (signals: readonly SignalInfo[]) => T {
  const known = new Map<string, T>();
  return memoizeOne((signals: readonly SignalInfo[]) => {
    const kind = kindOfSignals(signals);
    if (!known.has(kind)) known.set(kind, workOut(signals));
    return known.get(kind)!;
  });
}

/** The lacking channels of each window. */
export function lackingIn(
  entries: readonly Pick<DatasetEntry, 'recording'>[],
  plan: readonly Pick<Place, 'entry'>[],
  channelNames: readonly string[],
  mixer?: Mixer,
): number[][] {
  const lackingOf = bySignals((signals) => lackingChannels(signals, channelNames, mixer));
  return plan.map(({ entry }) => lackingOf(entries[entry].recording.signals));
}

/**
 * Gives a lacking channel its mean over the windows that have it, which says nothing of the class. Interpolation would
 * carry other electrodes into a design's score.
 */
function fillLacking(features: Float32Array, lacking: readonly number[][], channels: number, perChannel: number): void {
  for (const channel of new Set(lacking.flat())) {
    const [given, gaps] = [false, true].map((lacks) =>
      lacking.flatMap((own, window) =>
        own.includes(channel) === lacks ? (window * channels + channel) * perChannel : [],
      ),
    );
    const means = Float32Array.from({ length: perChannel }, (_, i) => mean(given, (start) => features[start + i]) ?? 0);
    for (const start of gaps) features.set(means, start);
  }
}

/** Each channel as a sum of the recording's own signals. */
export function unmixed({ sources, channels }: Mixing): Derivation[] {
  return channels.map((terms) =>
    terms.flatMap((term) =>
      sources[term.signal].map(({ signal, weight }) => ({ signal, weight: weight * term.weight })),
    ),
  );
}

/** As `readFeatures` lays them out. All channels run at the lowest rate among the sources. */
async function readMixed(
  recording: Recording,
  { sources, channels }: Mixing,
  span: Span,
  onsets: number[],
  featurizer: Featurizer,
): Promise<Float32Array> {
  const rateHz = rateOf(recording.signals, sources.flat());
  const needed = [...new Set(sources.flat().map(({ signal }) => signal))];
  const alone = needed.map((signal) => [{ signal, weight: 1 }]);
  const signals = (await readChannels(recording, alone, span)).map((own) =>
    resample(own.samplesUv, own.rateHz, rateHz),
  );
  const sums = sources.map((own) => own.map(({ signal, weight }) => ({ signal: needed.indexOf(signal), weight })));
  return featurizer.extractSums!(signals, rateHz, channels, onsets, sums);
}

/** `[windows, channels, tokensPerChannel, inputs]`. */
export async function readFeatures(
  entries: readonly Pick<DatasetEntry, 'recording'>[],
  plan: readonly Place[],
  channelNames: readonly string[],
  featurizer: Featurizer,
  onProgress?: OnProgress,
  mixer?: Mixer,
): Promise<Float32Array> {
  const { windowSeconds, tokensPerChannel, inputs, helpers = [] } = featurizer;
  const perChannel = tokensPerChannel * inputs;
  const channels = channelNames.length;
  const features = allocateFeatures(plan.length * channels * perChannel);
  const lacking = lackingIn(entries, plan, channelNames, mixer);
  const mixingOf = bySignals((signals) => mixer?.(signals, channelNames));
  const givenBy = memoizeOne((gaps: number[]) => range(channels).filter((channel) => !gaps.includes(channel)));
  const isLinear = entries.every(({ recording }) => modelled.get(recording.read)?.isLinear ?? true);
  const readingFor = bySignals((signals) => {
    const mixing = mixingOf(signals);
    const derivations = mixing ? unmixed(mixing) : channelNames.map((name) => derive(signals, name) ?? []);
    return readingOf(
      derivations.filter(({ length }) => length > 0),
      isLinear && !!featurizer.extractSums,
    );
  });
  // Chunks are read in their order, as a zip is slow to go back in, and each goes to the helper whose turn it is.
  const extracting: Promise<void>[] = [];
  let turn = 0;
  for (const [start, end] of chunksOf(plan, featurizer)) {
    const { recording } = entries[plan[start].entry];
    const mixing = mixingOf(recording.signals);
    const given = givenBy(lacking[start]);
    const { onsetSeconds } = plan[start];
    const onsets = plan.slice(start, end).map((window) => window.onsetSeconds - onsetSeconds);
    const span = { onsetSeconds, durationSeconds: onsets.at(-1)! + windowSeconds };
    const unreadable = (error: unknown): never => {
      throw Object.assign(new InputError(reasonOf(recording.path, error)), { path: recording.path });
    };
    const put = (window: number, channel: number, from: Float32Array, place: number): void =>
      features.set(
        from.subarray(place * perChannel, (place + 1) * perChannel),
        ((start + window) * channels + channel) * perChannel,
      );
    const putSums = (own: Float32Array): void => {
      if (given.length === channels) return features.set(own, start * channels * perChannel);
      for (const window of onsets.keys())
        given.forEach((channel, i) => put(window, channel, own, window * given.length + i));
    };
    if (mixing && isLinear && given.length > 0) {
      const part = { ...mixing, channels: given.map((channel) => mixing.channels[channel]) };
      putSums(await readMixed(recording, part, span, onsets, featurizer).catch(unreadable));
    } else if (given.length > 0) {
      const { read, sumsJson } = readingFor(recording.signals);
      const signals = await readChannels(recording, read, span).catch(unreadable);
      const putAll = (extracted: Float32Array[]): void =>
        sumsJson
          ? putSums(extracted[0])
          : extracted.forEach((own, i) => onsets.forEach((_, window) => put(window, given[i], own, window)));
      if (helpers.length === 0) putAll(extractFrom(featurizer, signals, onsets, sumsJson));
      else {
        turn = (turn + 1) % (CHUNKS_A_HELPER * helpers.length);
        await extracting[turn];
        extracting[turn] = helpers[turn % helpers.length](signals, onsets, sumsJson).then(putAll);
        // A failure is reported where this is awaited.
        extracting[turn].catch(() => {});
      }
    }
    await onProgress?.(end, plan.length);
  }
  await Promise.all(extracting);
  fillLacking(features, lacking, channels, perChannel);
  return features;
}

/** The planned windows' features, with their subjects and labels. */
export async function readWindows(
  entries: readonly DatasetEntry[],
  plan: readonly PlannedWindow[],
  channelNames: readonly string[],
  featurizer: Featurizer,
  onProgress?: OnProgress,
  mixer?: Mixer,
): Promise<WindowSet> {
  const { tokensPerChannel, inputs } = featurizer;
  const subjectIds = subjectIdsOf(entries, plan);
  const subjectOfEntry = entries.map(({ subject }) => subjectIds.indexOf(subject));
  return {
    subjectIds,
    subjects: Uint16Array.from(plan, ({ entry }) => subjectOfEntry[entry]),
    labels: Uint8Array.from(plan, ({ label }) => label),
    scorable: Uint8Array.from(plan, ({ scorable }) => +scorable),
    inFirstRecording: inFirstRecording(entries, plan),
    mirrorPairs: [],
    tokensPerChannel,
    tokens: channelNames.length * tokensPerChannel,
    inputs,
    features: await readFeatures(entries, plan, channelNames, featurizer, onProgress, mixer),
  };
}
