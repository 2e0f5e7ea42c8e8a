// Whether a recording's values are of the size that a scalp gives, which tells a wrong unit in any format.
import { greatest, median } from 'd3-array';
import { advise } from '../errors/input-error.ts';
import { type ReadOptions, type Recording, remembered } from './recording.ts';
import { IN_READ_CHOICES } from './text/encoding.ts';
import { microvoltsPer } from './text/numbers.ts';

/** Scalp EEG has an interquartile range of some 5 to 200 µV, which a wrong unit takes beyond these. */
const [LEAST_UV, MOST_UV] = [0.25, 3000];
const EXCERPT_SECONDS = 2;
/** Amplifiers take some seconds to settle. A zip is slow to give anything much later. */
const SETTLED_SECONDS = 10;
const MOST_SIGNALS = 32;
const VOLT_UV = 1e6;

const fitsScalp = (spreadUv: number): boolean => spreadUv >= LEAST_UV && spreadUv <= MOST_UV;

function quartileRangeOf(samples: Float32Array): number {
  // A prime step keeps clear of the period of the mains.
  const step = samples.length < 400 ? 1 : 7;
  const sorted = new Float32Array(Math.ceil(samples.length / step));
  for (let i = 0; i < sorted.length; i++) sorted[i] = samples[i * step];
  sorted.sort();
  return sorted[(3 * sorted.length) >> 2] - sorted[sorted.length >> 2];
}

/** The median interquartile range of the signals that are not flat, unless any excerpt fits a scalp or all are flat. */
async function oddSpreadUv(recording: Recording): Promise<number | undefined> {
  const usable = [...recording.signals.entries()].filter(([, { unusable }]) => !unusable);
  const named = usable.filter(([, { name }]) => name);
  const indices = (named.length > 0 ? named : usable).slice(0, MOST_SIGNALS).map(([index]) => index);
  const segment = greatest(recording.segments, (span) => span.durationSeconds);
  if (!segment || indices.length === 0) return undefined;
  const durationSeconds = Math.min(EXCERPT_SECONDS, segment.durationSeconds);
  const latest = segment.durationSeconds - durationSeconds;
  const spreads: number[] = [];
  for (const offset of [Math.min(SETTLED_SECONDS, latest / 4), latest / 2, latest]) {
    const span = { onsetSeconds: segment.onsetSeconds + offset, durationSeconds };
    // A file that cannot be read is reported when its windows are.
    const excerpts = await recording.read(indices, span).catch(() => []);
    const spreadUv = median(excerpts, (samples) => quartileRangeOf(samples) || undefined);
    if (spreadUv === undefined) continue;
    if (fitsScalp(spreadUv)) return undefined;
    spreads.push(spreadUv);
  }
  return median(spreads);
}

/** Warns of values that no scalp gives. The user's unit then outranks the file's, if it makes them fit. */
export async function withScalpValues<Own extends Recording>(recording: Own, options: ReadOptions): Promise<Own> {
  const spreadUv = await remembered(options, recording.path, 'spread', () => oddSpreadUv(recording));
  if (spreadUv === undefined) return recording;
  const warned = (text: string): Own => ({ ...recording, warnings: [...recording.warnings, text] });
  const { unitUv = 1 } = recording;
  // Writers that drop what is not ASCII turn µV into V. A signal that is no electrode's may be in volts.
  const taken = options.unit ?? (unitUv === VOLT_UV && recording.signals.some(({ name }) => name) ? 'uV' : '');
  const gain = (microvoltsPer(taken) ?? NaN) / unitUv;
  if (!fitsScalp(spreadUv * gain)) {
    const size = spreadUv < LEAST_UV ? `less than ${LEAST_UV} µV` : `more than ${MOST_UV} µV`;
    const unitWarning = `Its signals vary by ${size}, which no scalp gives. If the file's unit is wrong, ${advise('give the true one with --unit', `choose the true one ${IN_READ_CHOICES}`)}.`;
    return { ...warned(unitWarning), unitWarning };
  }
  return {
    ...warned(`In the file's own unit no scalp gives its values, so they were read as ${taken}.`),
    read: async (indices, span) =>
      (await recording.read(indices, span)).map((samples) => samples.map((sample) => sample * gain)),
  };
}
