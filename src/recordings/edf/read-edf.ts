import type { Format, Recording, SourceFile } from '../recording.ts';
import { byOnset, endOf, spanOf } from '../spans.ts';
import { readAnnotations } from './annotations.ts';
import { readHeader } from './header.ts';
import { readSamples } from './samples.ts';
import { findSegments } from './segments.ts';
import { describeSignals } from './signals.ts';
import { readTriggers } from './triggers.ts';

export const EDF: Format = {
  name: 'EDF or BDF',
  extensions: { EDF: '.edf', BDF: '.bdf' },
  // The Temple University corpora keep labels in .rec files.
  recognises: (path) => /\.([eb]df\+?|rec)$/i.test(path) && !/_t\d{3}\.rec$/i.test(path),
  signature: /^(0 {7}|\xffBIOSEMI)/,
  read: readEdf,
};

/** Opens EDF, EDF+ or BDF, whichever the header says. Samples stay in the file until they are asked for. */
export async function readEdf(file: SourceFile): Promise<Recording & { simulated: boolean }> {
  const warnings: string[] = [];
  const header = await readHeader(file, warnings);
  const signals = describeSignals(file.path, header, warnings);
  const { stampsSeconds, events } = await readAnnotations(file, header, warnings);
  const segments = findSegments(file.path, header, stampsSeconds, warnings);
  return {
    path: file.path,
    durationSeconds: segments.length > 0 ? endOf(segments.at(-1)!) : 0,
    signals: signals.map(({ info }) => info),
    segments: segments.map(spanOf),
    events: [...events, ...(await readTriggers(file, header, segments))].sort(byOnset),
    warnings,
    simulated: header.simulated,
    read(signalIndices, span) {
      const chosen = signalIndices.map((index) => signals[index]);
      return readSamples(file, header, segments, chosen, span);
    },
  };
}
