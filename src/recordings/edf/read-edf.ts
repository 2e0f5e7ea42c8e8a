import { withTriggers } from '../labels/triggers.ts';
import { type Format, type ReadOptions, type Recording, remembered, type SourceFile } from '../recording.ts';
import { endOf, spanOf } from '../spans.ts';
import { readAnnotations } from './annotations.ts';
import { readHeader } from './header.ts';
import { readSamples } from './samples.ts';
import { findSegments } from './segments.ts';
import { describeSignals, scaleOf } from './signals.ts';

export const EDF: Format = {
  name: 'EDF or BDF',
  extensions: { EDF: '.edf', BDF: '.bdf' },
  // The Temple University corpora keep labels in .rec files.
  recognises: (path) => /\.([eb]df\+?|rec)$/i.test(path) && !/_t\d{3}\.rec$/i.test(path),
  signature: /^(0 {7}|\xffBIOSEMI)/,
  read: readEdf,
};

/** Opens EDF, EDF+ or BDF, whichever the header says. Samples stay in the file until they are asked for. */
export async function readEdf(
  file: SourceFile,
  options: ReadOptions = {},
): Promise<Recording & { simulated: boolean }> {
  const warnings: string[] = [];
  const header = await readHeader(file, warnings);
  const signals = describeSignals(file.path, header, options, warnings);
  // Annotations lie in every data record, so this reads the whole file.
  const { events, segments, faults } = await remembered(options, file.path, 'annotations', async () => {
    const faults: string[] = [];
    const { stampsSeconds, events } = await readAnnotations(file, header, options, faults);
    return { events, segments: findSegments(file.path, header, stampsSeconds, faults), faults };
  });
  warnings.push(...faults);
  const recording: Recording & { simulated: boolean } = {
    path: file.path,
    durationSeconds: segments.length > 0 ? endOf(segments.at(-1)!) : 0,
    signals: signals.map(({ info }) => info),
    unitUv: (signals.find(({ info }) => info.name) ?? signals.at(0))?.unitUv,
    segments: segments.map(spanOf),
    events,
    warnings,
    simulated: header.simulated,
    read(signalIndices, span) {
      const chosen = signalIndices.map((index) => signals[index]);
      return readSamples(file, header, segments, chosen, span);
    },
  };
  return withTriggers(recording, async ([index], span) => {
    const signal = signals[index];
    // The low 16 bits of BioSemi's Status are the trigger inputs, whatever its range, and the rest report on the amplifier.
    const isStatus = header.bytesPerSample === 3 && /^status$/i.test(signal.info.label);
    const scale = (isStatus ? null : scaleOf(signal.fields, 1)) ?? { gain: 1, offset: 0 };
    const [levels] = await readSamples(file, header, segments, [{ ...signal, ...scale }], span);
    return [isStatus ? levels.map((level) => level & 0xffff) : levels];
  });
}
