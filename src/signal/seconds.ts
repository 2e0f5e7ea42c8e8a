import { range } from 'd3-array';
import type { DatasetEntry } from '../recordings/recording.ts';
import type { Montage } from '../scalp/montages.ts';
import type { ChannelSignal } from './derivation.ts';
import { readWindows } from './extract.ts';
import { bandMean, spectrometer } from './spectrum.ts';
import type { PlannedWindow } from './window-plan.ts';
import type { WindowSet } from './window-set.ts';

/** How one second of one channel becomes numbers. */
export interface SecondReader {
  inputs: number;
  /** Fills `[seconds, inputs]` from one window of one channel. */
  read(signal: ChannelSignal, into: Float32Array): void;
}

/** The spectrum stops below mains hum. */
const TOP_HZ = 47;

/** The power at each whole frequency from 1 Hz. A tree needs no logarithm, as it sees only the order of values. */
export function spectrumReader(slowestRateHz: number): SecondReader {
  const inputs = Math.min(TOP_HZ, Math.floor(slowestRateHz / 2) - 1);
  const readerAt = (rateHz: number): SecondReader['read'] => {
    const { binHz, density } = spectrometer(rateHz, 1);
    const means = range(inputs).map((i) => bandMean(binHz, [i + 0.5, i + 1.5]));
    return ({ samplesUv }, into) => {
      for (let second = 0; second * inputs < into.length; second++) {
        const spectrum = density(samplesUv, Math.round(second * rateHz));
        for (let i = 0; i < inputs; i++) into[second * inputs + i] = means[i](spectrum);
      }
    };
  };
  const byRate = new Map<number, SecondReader['read']>();
  return {
    inputs,
    read(signal, into) {
      if (!byRate.has(signal.rateHz)) byRate.set(signal.rateHz, readerAt(signal.rateHz));
      byRate.get(signal.rateHz)!(signal, into);
    },
  };
}

export interface PlannedSeconds {
  entries: readonly DatasetEntry[];
  montage: Montage;
  windows: readonly PlannedWindow[];
  windowSeconds: number;
}

/** Cuts each window into seconds, a token each, so that scores of seconds can be pooled into the study's own windows. */
export function readSeconds(
  { entries, montage, windows, windowSeconds }: PlannedSeconds,
  { inputs, read }: SecondReader,
  onProgress: (done: number, total: number) => void,
): Promise<WindowSet> {
  const seconds = Math.floor(windowSeconds);
  const extract = (signal: ChannelSignal): Float32Array => {
    const into = new Float32Array(seconds * inputs);
    read(signal, into);
    return into;
  };
  // Each window is read alone, so that resampling carries nothing of its neighbours into it.
  const featurizer = { windowSeconds: seconds, chunkSeconds: 0, tokensPerChannel: seconds, inputs, extract };
  const names = montage.channels.map(({ name }) => name);
  return readWindows(entries, windows, names, featurizer, onProgress);
}

/** A row for each second of these windows, with the channels side by side (Maher et al., Algorithm 1, line 1). */
export function tableOfSeconds(
  set: WindowSet,
  windows: readonly number[],
  channels: readonly number[],
): { rows: number; columns: number; values: Float32Array } {
  const { tokensPerChannel: seconds, tokens, inputs, features } = set;
  const [rows, columns] = [windows.length * seconds, channels.length * inputs];
  const values = new Float32Array(rows * columns);
  let to = 0;
  for (const window of windows) {
    for (let second = 0; second < seconds; second++) {
      for (const channel of channels) {
        const from = (window * tokens + channel * seconds + second) * inputs;
        for (let i = 0; i < inputs; i++) values[to++] = features[from + i];
      }
    }
  }
  return { rows, columns, values };
}

export function labelsOfSeconds({ labels, tokensPerChannel }: WindowSet, windows: readonly number[]): Uint8Array {
  return new Uint8Array(windows.length * tokensPerChannel).map(
    (_, i) => labels[windows[Math.floor(i / tokensPerChannel)]],
  );
}

/** A window's score is the mean over its seconds. */
export function scoresOfWindows({ tokensPerChannel: seconds }: WindowSet, scores: Float32Array): Float32Array {
  const means = new Float32Array(scores.length / seconds);
  scores.forEach((score, row) => (means[Math.floor(row / seconds)] += score / seconds));
  return means;
}
