import { InputError } from '../../errors/input-error.ts';
import { type Electrode, recogniseElectrode } from '../../scalp/electrodes.ts';
import { fileFinder, FORMAT_WORDS, formatOf, FORMATS, readRecording } from '../formats.ts';
import { readChannelList } from '../labels/bids.ts';
import { matchLabels } from '../labels/match.ts';
import { readLabels } from '../labels/read-labels.ts';
import { settleEvents } from '../labels/settle.ts';
import { groupWarnings } from '../problems.ts';
import type { Format, LabelledEvent, Placement, ReadOptions, Recording, SourceFile, Span } from '../recording.ts';
import { type Renaming, withSignalNames } from '../renaming.ts';
import { namingWarnings, recogniseSignals } from '../signal-names.ts';
import { withListedSites, withPlacement } from '../sites/placement.ts';
import { kindOf } from '../sort-files.ts';
import { TABLE } from '../table/read-table.ts';
import { unreadFormatReason } from '../unread-formats.ts';

export interface FileReport {
  format: string;
  /** Null for a file without signals. */
  durationSeconds: number | null;
  channels: {
    label: string;
    name: string | null;
    /** What a lone electrode was recorded against, where the files say. */
    reference?: string;
    rateHz: number | null;
    meanUv: number | null;
    stdUv: number | null;
  }[];
  /** The positions on the template head that do not come from the 10-5 system, if there are any. */
  sites?: Electrode[];
  segments: Span[];
  /** `file` is set where one label file covers several recordings. */
  events: (LabelledEvent & { file?: string })[];
  warnings: string[];
}

export type InspectOptions = ReadOptions & { rename?: Renaming[] };

const NO_SIGNALS = { durationSeconds: null, channels: [], segments: [], events: [] };

/** Says what one file holds. `sidecars` are the files beside it that may belong to it. */
export async function inspectFile(
  file: SourceFile,
  sidecars: readonly SourceFile[],
  options: InspectOptions = {},
  placement?: Placement,
): Promise<FileReport> {
  const kind = await kindOf(file, options);
  if (kind === 'labels') return inspectLabels(file, options);
  if (kind === 'channels') return inspectChannels(file, options);
  const format = kind === 'other' ? await formatByContent(file) : kind === 'numbers' ? TABLE : kind;
  return inspectRecording(file, format, sidecars, options, placement);
}

/** A file that was asked for by name deserves a try whatever its extension. */
async function formatByContent(file: SourceFile): Promise<Format> {
  const unread = await unreadFormatReason(file);
  if (unread) throw new InputError(unread);
  const start = String.fromCharCode(...(await file.read(0, 64)));
  const format = FORMATS.find(({ signature }) => signature?.test(start)) ?? formatOf(file.path);
  if (format || !start.includes('\0')) return format ?? TABLE;
  throw new InputError(`${file.path} is in no format that is read. Export it as ${FORMAT_WORDS.names}.`);
}

async function inspectRecording(
  file: SourceFile,
  format: Format,
  sidecars: readonly SourceFile[],
  options: InspectOptions,
  placement?: Placement,
): Promise<FileReport> {
  const siteWarnings: string[] = [];
  const [listed] = await withListedSites(
    [await readRecording(file, format, fileFinder(sidecars), options)],
    sidecars,
    options,
    siteWarnings,
  );
  const [recording] = withSignalNames(
    [placement ? withPlacement(listed, placement) : listed],
    options.rename,
    file.path,
  );
  const { sites = [], notes = [] } = recording.placement ?? {};
  const labelFiles: SourceFile[] = [];
  for (const sidecar of sidecars)
    if ((await kindOf(sidecar, options).catch(() => null)) === 'labels') labelFiles.push(sidecar);
  const labels = await matchLabels([file.path], labelFiles, options);
  const { events, segments, fault, warnings } = await settleEvents(
    file,
    recording,
    labels.byRecording.get(file.path) ?? [],
  );
  const levels = await measureLevels(recording);
  return {
    format: format.name,
    durationSeconds: recording.durationSeconds,
    channels: recording.signals.map(({ label, name, reference, rateHz }, index) => ({
      label,
      name,
      ...(name && !name.includes('-') && reference && { reference: recogniseElectrode(reference) ?? reference }),
      rateHz,
      ...levels[index],
    })),
    ...(sites.length > 0 && { sites }),
    segments,
    events,
    warnings: [
      ...recording.warnings,
      ...namingWarnings(recording.signals),
      ...siteWarnings,
      ...notes,
      ...groupWarnings(labels.warnings),
      ...labels.skipped.map(({ reason }) => reason),
      ...warnings,
      ...(fault ? [fault] : []),
    ],
  };
}

async function inspectLabels(file: SourceFile, options: ReadOptions): Promise<FileReport> {
  const { listings, warnings } = await readLabels(file, options);
  const fault = listings.find((listing) => listing.fault)?.fault;
  if (fault) throw new InputError(fault);
  return {
    format: 'labels',
    ...NO_SIGNALS,
    events: listings.flatMap(({ recordingName, events }) =>
      events.map((event) => (recordingName ? { ...event, file: recordingName } : event)),
    ),
    warnings: [
      ...warnings,
      ...groupWarnings(
        listings.flatMap(({ recordingName, warnings }) =>
          warnings.map((text) => ({ path: recordingName ?? file.path, text })),
        ),
      ),
    ],
  };
}

async function inspectChannels(file: SourceFile, options: ReadOptions): Promise<FileReport> {
  const warnings: string[] = [];
  const listed = await readChannelList(file, options, warnings);
  const names = recogniseSignals(listed.map(({ label }) => label));
  const channels = listed.map(({ label, rateHz, usable }, index) => ({
    label,
    name: usable ? names[index].name : null,
    rateHz,
    meanUv: null,
    stdUv: null,
  }));
  return { format: 'BIDS channel list', ...NO_SIGNALS, channels, warnings };
}

const SAMPLES_AT_ONCE = 2 ** 22;

/** Each signal's mean and standard deviation, read a piece at a time. Null for a signal without samples. */
export async function measureLevels(recording: Recording): Promise<{ meanUv: number | null; stdUv: number | null }[]> {
  const { signals, segments } = recording;
  // Sums are taken about the first sample, or a large offset would swamp the variance.
  const sums = signals.map(() => ({ count: 0, origin: 0, sum: 0, squares: 0 }));
  const fittingSeconds = SAMPLES_AT_ONCE / signals.reduce((sum, { rateHz }) => sum + rateHz, 0);
  const stepSeconds = Math.floor(fittingSeconds) || fittingSeconds;
  for (const segment of segments) {
    for (let doneSeconds = 0; doneSeconds < segment.durationSeconds; doneSeconds += stepSeconds) {
      const durationSeconds = Math.min(stepSeconds, segment.durationSeconds - doneSeconds);
      const pieces = await recording.read([...signals.keys()], {
        onsetSeconds: segment.onsetSeconds + doneSeconds,
        durationSeconds,
      });
      pieces.forEach((samples, signal) => {
        const total = sums[signal];
        if (total.count === 0) total.origin = samples[0];
        total.count += samples.length;
        for (let i = 0; i < samples.length; i++) {
          total.sum += samples[i] - total.origin;
          total.squares += (samples[i] - total.origin) ** 2;
        }
      });
    }
  }
  return sums.map(({ count, origin, sum, squares }) =>
    count === 0
      ? { meanUv: null, stdUv: null }
      : { meanUv: origin + sum / count, stdUv: Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2)) },
  );
}
