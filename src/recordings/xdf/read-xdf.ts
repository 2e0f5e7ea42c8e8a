import { bisectRight, cumsum, greatest, range, sum } from 'd3-array';
import { InputError } from '../../errors/input-error.ts';
import { checkFinite } from '../binary.ts';
import { isTriggerLabel, withTriggers } from '../labels/triggers.ts';
import { checkLimit } from '../limits.ts';
import { quoted } from '../problems.ts';
import type { Format, LabelledEvent, ReadOptions, Recording, SignalInfo, SourceFile } from '../recording.ts';
import { recogniseSignal } from '../signal-names.ts';
import { endOf, locateSamples, type SampledSegment, spanOf } from '../spans.ts';
import { assumeMicrovolts } from '../table/read-table.ts';
import { microvoltsPer } from '../text/numbers.ts';
import { plainText } from '../text/rows.ts';
import { typedSignals } from '../typed-signals.ts';
import { buffered, damagedXdf, listStreams, type Stream, visitSamples } from './chunks.ts';
import { clockOf, timelineOf } from './timing.ts';

export const XDF: Format = { name: 'XDF', extensions: { XDF: '.xdf' }, signature: /^XDF:/, read: readXdf };

const MARKER_TYPE = /marker|trigger|event|stim|annotation/i;
/** The unit is judged by this much of the signal where the file states none. */
const UNIT_SECONDS = 10;

/** Opens a recording of Lab Streaming Layer: one stream of EEG, with the markers of all the others. */
async function readXdf(file: SourceFile, options: ReadOptions): Promise<Recording> {
  const { path } = file;
  const warnings: string[] = [];
  const source = buffered(file);
  const streams = await listStreams(source, warnings);
  const eeg = chooseEeg(path, streams, warnings);
  const { rateHz, channelCount } = eeg;
  checkLimit(path, 'rateHz', rateHz);
  const sampleCount = sum(eeg.chunks, ({ count }) => count);
  checkLimit(path, 'xdfSamples', sampleCount);
  const channels = range(channelCount).map((index) => ({
    label: eeg.channels[index]?.label || `Channel ${index + 1}`,
    type: eeg.channels[index]?.type ?? '',
  }));
  const signals = typedSignals(channels, rateHz, warnings);

  const stamps = new Float64Array(sampleCount);
  const scalp = range(channelCount).filter(
    (channel) => !signals[channel].unusable && !isTriggerLabel(signals[channel].label),
  );
  const firstValues: number[] = [];
  const swings = new Float64Array(channelCount);
  let sample = 0;
  await visitStream(source, eeg, (seconds, valueOf) => {
    if (sample < UNIT_SECONDS * rateHz) {
      for (const channel of scalp) {
        const value = Number(valueOf(channel));
        swings[channel] = Math.max(swings[channel], Math.abs(value - (firstValues[channel] ??= value)) || 0);
      }
    }
    stamps[sample++] = seconds;
  });
  const gains = gainsOf(path, eeg, scalp, swings, options, warnings);
  const { segments, place } = timelineOf(path, stamps, rateHz, warnings);

  const events: LabelledEvent[] = [];
  for (const stream of streams.filter(holdsMarkers)) {
    await visitMarkers(source, stream, (seconds, label) =>
      checkLimit(path, 'events', events.push({ onsetSeconds: place(seconds), durationSeconds: 0, label })),
    );
  }

  return withTriggers<Recording>({
    path,
    durationSeconds: endOf(segments.at(-1)!),
    signals,
    unitUv: gains[scalp[0]],
    segments: segments.map(spanOf),
    events,
    warnings,
    read: sampleReader(file, eeg, signals, gains, segments),
  });
}

/** Other streams without a rate, such as a mouse's position, are measurements and not markers. */
const holdsMarkers = ({ format, type, name, rateHz }: Stream): boolean =>
  !format || MARKER_TYPE.test(type) || (rateHz === 0 && MARKER_TYPE.test(name));

/** Streams are never joined, since two headsets may be on two people. */
function chooseEeg(path: string, streams: readonly Stream[], warnings: string[]): Stream {
  const namesOf = (some: readonly Stream[]): string => some.map(({ name }) => quoted(name)).join(', ');
  const isTypedEeg = ({ type }: Stream): boolean => /^(raw.?)?e[ex]g$/i.test(type);
  const electrodeCount = ({ channels }: Stream): number =>
    channels.filter(({ label }) => recogniseSignal(label).name).length;
  const filled = streams.filter(({ chunks, channelCount }) => chunks.length > 0 && channelCount > 0);
  const empty = streams.filter((stream) => !filled.includes(stream));
  const measured = filled.filter((stream) => !holdsMarkers(stream));
  const typed = streams.filter((stream) => isTypedEeg(stream) && stream.format);
  const eeg = greatest(
    measured.filter((stream) => stream.rateHz >= 1e-3 && (typed.length === 0 || typed.includes(stream))),
    (a, b) =>
      electrodeCount(a) - electrodeCount(b) ||
      a.channelCount * sum(a.chunks, ({ count }) => count) - b.channelCount * sum(b.chunks, ({ count }) => count),
  );
  if (!eeg) {
    throw new InputError(
      `${path} has no stream of EEG with samples and a nominal rate${streams.length > 0 ? `, among ${namesOf(streams)}` : ''}. ` +
        'Check that it is whole, and that the headset was ticked and sending when it was recorded.',
    );
  }
  checkLimit(path, 'channels', eeg.channelCount);
  const unread = measured.filter((stream) => stream !== eeg);
  if (!isTypedEeg(eeg)) warnings.push(`No stream has the type EEG, so ${quoted(eeg.name)} was taken for it.`);
  if (unread.length > 0) {
    warnings.push(
      `The stream ${quoted(eeg.name)} was read, and not ${namesOf(unread)}. To use another, save it in a file of its own.`,
    );
  }
  if (empty.length > 0) warnings.push(`Streams without samples: ${namesOf(empty)}.`);
  return eeg;
}

/** Gives each sample's time on the recorder's clock. One without a stamp comes one period after the one before. */
async function visitStream(
  file: SourceFile,
  stream: Stream,
  visit: (recorderSeconds: number, valueOf: (channel: number) => number | string) => void,
): Promise<void> {
  const clock = clockOf(file.path, stream.offsets);
  const periodSeconds = stream.rateHz > 0 ? 1 / stream.rateHz : 0;
  let stampSeconds = 0;
  for (const chunk of stream.chunks) {
    await visitSamples(file, stream, chunk, (stated, valueOf) => {
      stampSeconds = stated ?? stampSeconds + periodSeconds;
      const seconds = clock(stampSeconds, chunk.startByte);
      // Even a count from 1970 stays far below this.
      if (!(Math.abs(seconds) < 1e11))
        throw damagedXdf(file.path, `a time stamp of ${quoted(stream.name)} is no time in seconds`);
      visit(seconds, valueOf);
    });
  }
}

/** A stream of numbers at a fixed rate is a trigger line, which holds each code for a while. */
async function visitMarkers(
  file: SourceFile,
  stream: Stream,
  visit: (recorderSeconds: number, label: string) => void,
): Promise<void> {
  checkLimit(file.path, 'channels', stream.channelCount);
  const channels = range(stream.channelCount);
  const isLine = stream.format !== null && stream.rateHz > 0;
  let previous = '';
  await visitStream(file, stream, (seconds, valueOf) => {
    const values = channels.map(valueOf);
    const label = values
      .map((value) => plainText(String(value)))
      .filter(Boolean)
      .join('/');
    if (label !== '' && !(isLine && (label === previous || !values.some(Boolean)))) visit(seconds, label);
    previous = label;
  });
}

/** MNE-LSL writes a unit as the power of ten of a volt. */
const microvoltsIn = (unit: string): number | null =>
  /^(0|-[369])$/.test(unit) ? 10 ** (Number(unit) + 6) : microvoltsPer(unit);

function gainsOf(
  path: string,
  { channels, channelCount }: Stream,
  scalp: readonly number[],
  swings: Float64Array,
  options: ReadOptions,
  warnings: string[],
): number[] {
  const stated = range(channelCount).map((channel) => microvoltsIn(channels[channel]?.unit ?? ''));
  const given = microvoltsPer(options.unit ?? '');
  const unstated = scalp.filter((channel) => stated[channel] === null);
  if (given === null && unstated.length > 0) {
    // Test streams of numbers between 0 and 1 are common, so only values that look like volts are refused.
    const swing = unstated.length === scalp.length ? Math.max(...swings) : 0;
    assumeMicrovolts(path, swing < 0.02 ? swing : 0, warnings);
  }
  return stated.map((microvolts, channel) =>
    isTriggerLabel(channels[channel]?.label ?? '') ? 1 : (microvolts ?? given ?? 1),
  );
}

/** Stands apart from `readXdf`, so that the closure cannot keep the time stamps or the buffer alive. */
function sampleReader(
  file: SourceFile,
  stream: Stream,
  signals: readonly SignalInfo[],
  gains: readonly number[],
  segments: readonly SampledSegment[],
): Recording['read'] {
  const { chunks, rateHz } = stream;
  const ends = cumsum(chunks, ({ count }) => count);
  return async (signalIndices, span) => {
    const { first, count } = locateSamples(file.path, segments, span, rateHz);
    const outputs = signalIndices.map(() => new Float32Array(count));
    const source = buffered(file, 2 ** 18);
    for (let index = bisectRight(ends, first), at = (ends[index - 1] ?? 0) - first; at < count; index++) {
      await visitSamples(source, stream, chunks[index], (_, valueOf) => {
        if (at >= 0 && at < count)
          signalIndices.forEach((signal, i) => (outputs[i][at] = Number(valueOf(signal)) * gains[signal]));
        at++;
      });
    }
    return outputs.map((samples, index) => checkFinite(file.path, signals[signalIndices[index]], samples, first));
  };
}
