import { range } from 'd3-array';
import { InputError } from '../../errors/input-error.ts';
import { checkFinite, NUMBER_FORMATS, viewOf } from '../binary.ts';
import { withTriggers } from '../labels/triggers.ts';
import { checkLimit } from '../limits.ts';
import { folderOf, hasExtension, nameOf, withoutExtension } from '../paths.ts';
import { becameShorter, quoted } from '../problems.ts';
import type { FindFile, Format, LabelledEvent, ReadOptions, Recording, SignalInfo, SourceFile } from '../recording.ts';
import { locateSamples, type SampledSegment, spanOf, touchingSegments } from '../spans.ts';
import { plainText } from '../text/rows.ts';
import { typedSignals } from '../typed-signals.ts';
import { damagedMat } from './inflate.ts';
import {
  listFields,
  listVariables,
  loadValue,
  locateNumbers,
  type MatArray,
  type MatStruct,
  type MatValue,
  type StoredMatrix,
} from './mat-file.ts';

export const EEGLAB: Format = {
  name: 'EEGLAB',
  extensions: { EEGLAB: '.set' },
  companions: ['.fdt'],
  marksLastOneSample: true,
  read: readEeglab,
};

type Fields = ReadonlyMap<string, MatArray>;

const BLOCK_BYTES = 2 ** 20;
const BOUNDARY = 'boundary';

/** Opens a `.set`, whose samples are microvolts in the file itself or in an `.fdt` beside it. */
async function readEeglab(file: SourceFile, _options: ReadOptions, find: FindFile): Promise<Recording> {
  const { path } = file;
  const warnings: string[] = [];
  const fields = await datasetFields(file);
  const rateHz = numberOf(await loadValue(fields.get('srate')));
  if (!(rateHz >= 1e-3)) throw damagedMat(path, 'its sampling rate, srate, is no positive number');
  checkLimit(path, 'rateHz', rateHz);

  const stored = locateNumbers(fields.get('data')!) ?? (await locateFdt(path, fields, find, warnings));
  const [channelCount, epochSamples = 1, epochCount = 1] = stored.dimensions;
  const statedChannels = await loadValue(fields.get('nbchan'));
  if ((statedChannels ?? channelCount) !== channelCount) {
    throw damagedMat(path, `its data have ${channelCount} rows, which is not its number of channels, nbchan`);
  }
  checkLimit(path, 'channels', channelCount);
  checkLimit(path, 'events', epochCount);
  const sampleCount = epochSamples * epochCount;
  const signals = typedSignals(await readChannels(path, fields, channelCount), rateHz, warnings);
  const events = await readEvents(fields, rateHz, warnings);

  // Latencies count the samples that are left, so the segments touch. A boundary lies halfway between two samples.
  const cuts = events
    .filter(({ label }) => label === BOUNDARY)
    .map(({ onsetSeconds }) => Math.ceil(onsetSeconds * rateHz - 0.01))
    .filter((sample) => sample > 0 && sample < sampleCount);
  const segments = touchingSegments([...range(0, sampleCount, epochSamples), ...cuts], sampleCount, rateHz);
  if (epochCount > 1) warnings.push('The data are epochs, which were laid end to end. No window will cross two.');
  if (cuts.length > 0) warnings.push('Boundary events mark where data were cut. No window will cross one.');
  const recording = {
    path,
    durationSeconds: sampleCount / rateHz,
    signals,
    segments: segments.map(spanOf),
    events,
    warnings,
    read: sampleReader(path, stored, signals, segments),
  };
  // EEGLAB makes its events from a trigger channel, which would give each of them again.
  return events.some(({ label }) => label !== BOUNDARY) ? recording : withTriggers(recording);
}

/** EEGLAB saves either one struct, or since 2021 each of its fields as a variable. */
async function datasetFields(file: SourceFile): Promise<Fields> {
  const variables = await listVariables(file);
  const isDataset = (fields: Fields): boolean => fields.has('data') && fields.has('srate');
  if (isDataset(variables)) return variables;
  for (const variable of variables.values()) {
    const fields = await listFields(variable);
    if (isDataset(fields)) return fields;
  }
  throw new InputError(
    `${file.path} holds no EEGLAB dataset with the fields data and srate. Save one dataset from EEGLAB.`,
  );
}

const numberOf = (value: MatValue | undefined): number => (typeof value === 'number' ? value : NaN);
const textOf = (value: MatValue | undefined): string => (Array.isArray(value) ? '' : plainText(String(value ?? '')));

async function structsOf(array: MatArray | undefined, wanted: readonly string[]): Promise<MatStruct[]> {
  const value = await loadValue(array, wanted);
  return Array.isArray(value) ? value : [];
}

async function locateFdt(path: string, fields: Fields, find: FindFile, warnings: string[]): Promise<StoredMatrix> {
  const name = nameOf(textOf(await loadValue(fields.get('data'))).replaceAll('\\', '/'));
  // Converters to BIDS rename both files and leave the old name inside.
  const named = hasExtension(name, EEGLAB.companions) ? find(folderOf(path) + name) : undefined;
  const source = named ?? find(`${withoutExtension(path)}.fdt`);
  if (!source) {
    throw new InputError(
      hasExtension(name, EEGLAB.companions)
        ? `${path} needs its data file, ${quoted(name)}. Put that in the same folder.`
        : `${path} has neither samples nor an .fdt file. Load it in EEGLAB and save it again.`,
    );
  }
  if (!named) warnings.push('The dataset names no .fdt file that exists, so the one with its own name was read.');
  const dimensions: number[] = [];
  for (const field of ['nbchan', 'pnts', 'trials']) {
    const size = numberOf((await loadValue(fields.get(field))) ?? (field === 'trials' ? 1 : null));
    if (!(Number.isInteger(size) && size > 0)) throw damagedMat(path, `its ${field} is no positive whole number`);
    dimensions.push(size);
  }
  const format = NUMBER_FORMATS.float32;
  const statedBytes = dimensions.reduce((all, size) => all * size, format.width);
  if (source.sizeBytes !== statedBytes) {
    throw new InputError(
      `${source.path} has ${source.sizeBytes} bytes, but ${nameOf(path)} describes ${statedBytes}. Copy both again, from the same dataset.`,
    );
  }
  return { source, startByte: 0, littleEndian: true, format, dimensions };
}

async function readChannels(path: string, fields: Fields, count: number): Promise<{ label: string; type: string }[]> {
  const listed = await structsOf(fields.get('chanlocs'), ['labels', 'type']);
  if (listed.length > 0 && listed.length !== count) {
    throw new InputError(
      `${path} names ${listed.length} channels but has data for ${count}. Mend its channel locations in EEGLAB.`,
    );
  }
  return range(count).map((index) => ({
    label: textOf(listed[index]?.get('labels')) || `Channel ${index + 1}`,
    type: textOf(listed[index]?.get('type')),
  }));
}

/** Latencies count samples from 1, through all epochs, and durations are samples too. */
async function readEvents(fields: Fields, rateHz: number, warnings: string[]): Promise<LabelledEvent[]> {
  const listed = await structsOf(fields.get('event'), ['type', 'latency', 'duration']);
  const events = listed.flatMap((event) => {
    // Where types are numbers, a boundary is -99. Its duration is that of the data that were removed.
    const label = textOf(event.get('type')).replace(/^(boundary|-99)$/i, BOUNDARY);
    const onsetSeconds = (numberOf(event.get('latency')) - 1) / rateHz;
    const lengthSeconds = label === BOUNDARY ? 0 : numberOf(event.get('duration')) / rateHz;
    const durationSeconds = lengthSeconds > 0 ? lengthSeconds : 0;
    return label && Number.isFinite(onsetSeconds + durationSeconds) ? { onsetSeconds, durationSeconds, label } : [];
  });
  if (events.length < listed.length)
    warnings.push(`Events without a type or a latency were left out: ${listed.length - events.length}.`);
  return events;
}

/** Stands apart from `readEeglab`, so that the closure keeps nothing else of the file alive. */
function sampleReader(
  path: string,
  { source, startByte, littleEndian, format, dimensions }: StoredMatrix,
  signals: readonly SignalInfo[],
  segments: readonly SampledSegment[],
): Recording['read'] {
  const frameBytes = dimensions[0] * format.width;
  const blockSamples = Math.floor(BLOCK_BYTES / frameBytes);
  return async (signalIndices, span) => {
    const { first, count } = locateSamples(path, segments, span, signals[0].rateHz);
    const outputs: Float32Array[] = [];
    for (let done = 0; done === 0 || done < count; done += blockSamples) {
      const length = Math.min(blockSamples, count - done);
      const view = viewOf(await source.read(startByte + (first + done) * frameBytes, length * frameBytes));
      if (view.byteLength < length * frameBytes) throw becameShorter(source.path);
      signalIndices.forEach((signal, index) => {
        // A compressed file's size is proved only by a read, so room is made after the first.
        const output = (outputs[index] ??= new Float32Array(count));
        for (let i = 0; i < length; i++)
          output[done + i] = format.get(view, i * frameBytes + signal * format.width, littleEndian);
      });
    }
    return outputs.map((samples, index) => checkFinite(path, signals[signalIndices[index]], samples, first));
  };
}
