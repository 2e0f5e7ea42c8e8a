import { max, range, sum } from 'd3-array';
import memoizeOne from 'memoize-one';
import { instantiateNow, LANES, PAGE_BYTES, type Routines, VECTOR_BYTES } from '../nn/instantiate.ts';
import framesBase64 from './assembly/frames.ts?assemblyscript';
import type { Derivation } from './derivation.ts';
import { type Band, bandShares, framePlan } from './spectrum.ts';
import { MOMENTS, WAVEFORM_INPUTS, waveformInputs, waveformPlan } from './waveform.ts';

export const FRAME_SECONDS = 1;
const HOP_SECONDS = 0.5;
/** Keeps the logarithms of a flat signal finite. As a density, it lies below any amplifier's noise. */
export const FLOOR = 1e-4;
/** Frames this far apart share no sample. */
export const CHANGE_LAG = FRAME_SECONDS / HOP_SECONDS;
/** Keeps the logarithm of a perfectly steady band's variation finite. */
export const FLOOR_VARIATION = 0.05;

/** The first sample of each of a window's frames. */
export function frameStarts(onsetSeconds: number, windowSeconds: number, rateHz: number): number[] {
  return range(Math.floor((windowSeconds - FRAME_SECONDS) / HOP_SECONDS) + 1).map((frame) =>
    Math.round((onsetSeconds + frame * HOP_SECONDS) * rateHz),
  );
}

export interface FrameSpec {
  windowSeconds: number;
  /** The bands whose level is measured. */
  bandsHz: Band[];
  /** The bands whose course over time is measured. In a narrow band, one frame's power is mostly chance. */
  broadBandsHz: Band[];
  /** If set, the shape of the waveform below this frequency is measured too. */
  waveformHz?: number;
}

export const inputsOf = ({ bandsHz, broadBandsHz, waveformHz }: FrameSpec): number =>
  bandsHz.length + 2 * broadBandsHz.length + (waveformHz ? WAVEFORM_INPUTS : 0);

/** From signals to `[windows, channels, inputs]`. Channels are weighted sums of the signals, or else of such `sources`. */
export type FrameMeter = (
  signals: readonly Float32Array[],
  channels: readonly Derivation[],
  onsetsSeconds: readonly number[],
  sources?: readonly Derivation[],
) => Float32Array;

type Routine = 'transform' | 'sumParts' | 'measure' | 'writeMeans' | 'writeCourse';
const COMPLEX_BYTES = 2 * VECTOR_BYTES;

/** A thread has one kernel, and each call lays out its memory anew. */
let shared: { memory: WebAssembly.Memory; kernel: Routines<Routine> } | undefined;

const bitsOf = (floats: ArrayLike<number>): number[] => [...new Uint32Array(Float32Array.from(floats).buffer)];

/** The cosine and sine of `-2 pi k / period`. */
const turns = (count: number, period: number): number[] =>
  bitsOf(range(count).flatMap((k) => [Math.cos((2 * Math.PI * k) / period), -Math.sin((2 * Math.PI * k) / period)]));

function bitReversed(size: number): number[] {
  let order = [0];
  while (order.length < size) order = [...order.map((i) => 2 * i), ...order.map((i) => 2 * i + 1)];
  return order;
}

/** The sizes and the tables of the kernel's `Meter`, in its order. */
function tablesOf(
  { bandsHz, broadBandsHz, waveformHz }: FrameSpec,
  rateHz: number,
): Record<'length' | 'half' | 'points' | 'columns' | 'partBytes', number> & { sizes: number[]; tables: number[][] } {
  const { length, size, binHz, hann, scale } = framePlan(rateHz, FRAME_SECONDS);
  const waveform = waveformHz ? waveformPlan(binHz, FRAME_SECONDS, waveformHz) : null;
  const { bins: stepBins = 0, size: stepSize = 0, points = 0, rhythmsHz = [] } = waveform ?? {};
  const bands = [...bandsHz, ...broadBandsHz].map((band) => bandShares(binHz, band));
  const rhythms = rhythmsHz.map((hz) => {
    const { first, shares } = bandShares(binHz, [hz - 0.5, hz + 0.5]);
    return { first, shares: shares.map((share) => hz * share) };
  });
  const bins = Math.max(
    stepBins + 1,
    max([...bands, ...rhythms], ({ first, shares }) => first + shares.length)!,
  );
  const half = size / 2;
  if (bins > half + 1) throw new Error(`A signal at ${rateHz} Hz does not hold all of the bands.`);
  const lags = range(stepBins + 1).flatMap((bin) => waveform?.factorsOf(bin).flat() ?? []);
  return {
    ...{ length, half, points },
    columns: bands.length + (waveform ? MOMENTS : 0) + rhythms.length,
    partBytes: Math.ceil((bins + stepSize) / 4) * 4 * COMPLEX_BYTES,
    sizes: [length, half, bins, stepBins, stepSize, bands.length, rhythms.length],
    tables: [
      bitsOf(hann.map((weight) => (weight * Math.sqrt(scale)) / 2)),
      bitReversed(half),
      turns(half, half),
      turns(bins, size),
      bitReversed(stepSize),
      turns(stepSize, stepSize),
      bitsOf(lags.map((factor) => factor / (Math.sqrt(scale) * stepSize))),
      [...bands, ...rhythms].flatMap(({ first, shares }) => [first, shares.length, ...bitsOf(shares)]),
    ],
  };
}

/**
 * The features of plain-features.ts in WebAssembly SIMD. A frame's transform and steps are linear in the signal, so they
 * are made once a signal and summed for each channel.
 */
export function frameMeter(spec: FrameSpec, rateHz: number): FrameMeter {
  const { length, half, points, columns, partBytes, sizes, tables } = tablesOf(spec, rateHz);
  const [bands, broadBands, inputs] = [spec.bandsHz.length, spec.broadBandsHz.length, inputsOf(spec)];
  if (!shared) {
    const memory = new WebAssembly.Memory({ initial: 1 });
    shared = { memory, kernel: instantiateNow<Routine>(framesBase64, memory) };
  }
  const { memory, kernel } = shared;
  const tableWords = tables.map((table) => Uint32Array.from(table));
  /** Overlapping windows share their frames, and a recording's channels their windows. */
  const framesAt = memoizeOne((onsetsSeconds: readonly number[]) => {
    const startsByWindow = onsetsSeconds.map((onset) => frameStarts(onset, spec.windowSeconds, rateHz));
    const starts = [...new Set(startsByWindow.flat())];
    const places = new Map(starts.map((start, frame) => [start, frame]));
    return { starts, framesByWindow: startsByWindow.map((own) => own.map((start) => places.get(start)!)) };
  });

  return (signals, channels, onsetsSeconds, sources = []) => {
    const { starts, framesByWindow } = framesAt(onsetsSeconds);
    const frameBytes = Math.ceil((channels.length * columns) / LANES + 1) * VECTOR_BYTES;

    let free = 1024;
    const allocate = (bytes: number): number => (free += Math.ceil(bytes / 64) * 64) - Math.ceil(bytes / 64) * 64;
    const meter = allocate(4 * (sizes.length + tables.length + 1));
    const tableAddresses = tableWords.map(({ byteLength }) => allocate(byteLength));
    const samples = signals.map(({ byteLength }) => allocate(byteLength));
    const scratch = allocate(2 * half * COMPLEX_BYTES + 2 * partBytes + columns * VECTOR_BYTES);
    const parts = allocate((signals.length + sources.length) * partBytes);
    const terms = allocate(8 * sum([...sources, ...channels], (own) => own.length));
    const list = allocate(4 * (framesByWindow[0]?.length ?? 0));
    const [means, course] = [allocate(frameBytes), allocate(COMPLEX_BYTES)];
    const frames = allocate((starts.length + LANES) * frameBytes);
    if (free > memory.buffer.byteLength) memory.grow(Math.ceil((free - memory.buffer.byteLength) / PAGE_BYTES));
    const [words, floats] = [new Uint32Array(memory.buffer), new Float32Array(memory.buffer)];

    words.set([...sizes, ...tableAddresses, scratch], meter / 4);
    signals.forEach((own, signal) => floats.set(own, samples[signal] / 4));
    tableWords.forEach((table, i) => words.set(table, tableAddresses[i] / 4));
    const isSignal = (own: Derivation): boolean => own.length === 1 && own[0].weight === 1;
    const partOf = (signal: number): number => parts + signal * partBytes;
    const sourceParts = sources.map((own, i) => partOf(isSignal(own) ? own[0].signal : signals.length + i));
    let term = terms;
    const [sourceTerms, channelTerms] = [sources, channels].map((sums) =>
      sums.map((own) => {
        for (const { signal, weight } of own) {
          words[term / 4] = (sums === channels && sourceParts[signal]) || partOf(signal);
          floats[term / 4 + 1] = weight;
          term += 8;
        }
        return term - 8 * own.length;
      }),
    );
    for (let group = 0; group < starts.length; group += LANES) {
      signals.forEach((own, signal) => {
        // Rounding at an odd rate can put the last frame a sample past the end.
        const at = (lane: number): number =>
          samples[signal] + 4 * Math.min(starts[group + lane] ?? starts[group], own.length - length);
        kernel.transform(meter, partOf(signal), at(0), at(1), at(2), at(3));
      });
      sources.forEach((own, i) => {
        if (!isSignal(own)) kernel.sumParts(sourceTerms[i], own.length, sourceParts[i], partBytes);
      });
      channels.forEach((own, i) => {
        const to = frames + group * frameBytes + 4 * i * columns;
        kernel.measure(meter, channelTerms[i], own.length, points, FLOOR, to, frameBytes);
      });
    }

    const result = new Float32Array(onsetsSeconds.length * channels.length * inputs);
    framesByWindow.forEach((own, window) => {
      own.forEach((frame, i) => (words[list / 4 + i] = frames + frame * frameBytes));
      kernel.writeMeans(list, own.length, frameBytes, means);
      for (let channel = 0; channel < channels.length; channel++) {
        const at = (window * channels.length + channel) * inputs;
        const first = means / 4 + channel * columns;
        for (let band = 0; band < bands; band++) result[at + band] = floats[first + band];
        for (let band = 0; band < broadBands; band++) {
          const offset = 4 * (channel * columns + bands + band);
          if (band % LANES === 0)
            kernel.writeCourse(list, own.length, offset, means, CHANGE_LAG, FLOOR_VARIATION, course);
          result[at + bands + band] = floats[course / 4 + (band % LANES)];
          result[at + bands + broadBands + band] = floats[course / 4 + LANES + (band % LANES)];
        }
        if (spec.waveformHz)
          result.set(waveformInputs(floats, first + bands + broadBands, first + columns), at + bands + 2 * broadBands);
      }
    });
    return result;
  };
}
