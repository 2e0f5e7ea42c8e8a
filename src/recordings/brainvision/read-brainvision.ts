import { InputError } from '../../errors/input-error.ts';
import { withTriggers } from '../labels/triggers.ts';
import { folderOf, nameOf, withoutExtension } from '../paths.ts';
import { quoted } from '../problems.ts';
import type { FindFile, Format, ReadOptions, Recording, SourceFile } from '../recording.ts';
import { locateSamples, spanOf, touchingSegments } from '../spans.ts';
import { readHeader } from './header.ts';
import { readMarkers } from './markers.ts';
import { openSamples } from './samples.ts';

export const BRAINVISION: Format = {
  name: 'BrainVision',
  extensions: { BrainVision: '.vhdr' },
  companions: ['.eeg', '.dat', '.vmrk'],
  marksLastOneSample: true,
  read: readBrainVision,
};

/** Opens a `.vhdr` with the data and marker files that it names. Samples stay in the file until they are asked for. */
async function readBrainVision(file: SourceFile, options: ReadOptions, find: FindFile): Promise<Recording> {
  const { path } = file;
  const warnings: string[] = [];
  const header = await readHeader(file, options, warnings);
  const { rateHz, signals } = header;

  // People rename the three files and forget the names inside them.
  const companion = (name: string, extensions: readonly string[]): SourceFile | undefined => {
    const stem = withoutExtension(path);
    const named = find(folderOf(path) + nameOf(name.replaceAll('\\', '/')).replace('$b', () => nameOf(stem)));
    const namesake = extensions.map((extension) => find(stem + extension)).find(Boolean);
    if (!named && namesake)
      warnings.push(`The header names no ${extensions[0]} file that exists, so the one with its own name was read.`);
    return named ?? namesake;
  };
  const dataFile = companion(header.dataName, ['.eeg', '.dat']);
  const markerFile = companion(header.markerName, ['.vmrk']);
  if (!dataFile)
    throw new InputError(`${path} needs its data file, ${quoted(header.dataName)}. Put that in the same folder.`);
  if (!markerFile && header.markerName)
    warnings.push('The marker file is missing, so its events and pauses are unknown.');
  const stored = await openSamples(dataFile, header, warnings);
  const events = markerFile ? await readMarkers(markerFile, rateHz, options, warnings) : [];

  const restarts = events
    .filter(({ label }) => /^new segment\//i.test(label))
    .map(({ onsetSeconds }) => Math.round(onsetSeconds * rateHz));
  const segments = touchingSegments(restarts, stored.sampleCount, rateHz);
  return withTriggers<Recording>({
    path,
    durationSeconds: stored.sampleCount / rateHz,
    signals,
    unitUv: header.unitUv,
    segments: segments.map(spanOf),
    events,
    warnings,
    async read(signalIndices, span) {
      const { first, count } = locateSamples(path, segments, span, rateHz);
      return stored.read(signalIndices, first, count);
    },
  });
}
