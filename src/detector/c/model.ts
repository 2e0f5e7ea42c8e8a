// The part of the C that differs between detectors: model.h has the sizes, and tables.h the numbers.

import { cumsum, max, range } from 'd3-array';
import { isPairModel, NORM_EPSILON } from '../../model/weights.ts';
import { CHANGE_LAG, FLOOR, FLOOR_VARIATION, FRAME_SECONDS, frameStarts } from '../../signal/frames.ts';
import { bandShares, framePlan } from '../../signal/spectrum.ts';
import { MOMENTS, waveformPlan } from '../../signal/waveform.ts';
import type { Detector } from '../detector.ts';
import { foldNetwork } from '../folded.ts';
import { LARGEST_UV } from '../run.ts';
import { array, commentText, floatLiteral, stringLiteral, wrap } from './text.ts';

type Size =
  | `DETECTOR_${'RATE_HZ' | 'CHANNELS' | 'STEP_SECONDS' | 'SMOOTHING_STEPS' | 'TOKENS' | 'INPUTS' | 'FRAMES'}`
  | `DETECTOR_${'OPEN_WINDOWS' | 'FFT_SIZE' | 'TURNS' | 'BINS' | 'BANDS' | 'BROAD_BANDS' | 'RHYTHMS' | 'SUMS'}`
  | `DETECTOR_${'WIDTH' | 'HEADS' | 'MOST_UNITS'}`;

export interface CModel {
  /** Those on which the state's size depends. */
  sizes: Record<Size, number>;
  /** Those that detector.c keeps to itself. */
  ownSizes: Record<
    'WINDOW_SAMPLES' | 'CHANGE_LAG' | 'STEP_BINS' | 'STEP_SIZE' | `${'TOKEN' | 'EXPANDED'}_UNITS`,
    number
  >;
  constants: Record<string, number>;
  indices: Record<string, number[]>;
  /** The tables of the features, and those of the network. */
  tables: Record<string, number[]>;
  weights: Record<string, number[]>;
}

const startsOf = (lists: readonly ArrayLike<unknown>[]): number[] => [0, ...cumsum(lists.map(({ length }) => length))];

export function cModelOf(detector: Detector): CModel {
  const { rateHz, features, tokens, stepSeconds, network } = detector;
  const { windowSeconds, bandsHz, broadBandsHz, waveformHz } = features;
  const { size, binHz, hann, scale } = framePlan(rateHz, FRAME_SECONDS);
  const waveform = waveformHz ? waveformPlan(binHz, FRAME_SECONDS, waveformHz) : null;
  const { bins: stepBins = 0, size: stepSize = 0, points = 0, rhythmsHz = [] } = waveform ?? {};
  const bands = [
    ...[...bandsHz, ...broadBandsHz].map((band) => bandShares(binHz, band)),
    ...rhythmsHz.map((hz) => {
      const { first, shares } = bandShares(binHz, [hz - 0.5, hz + 0.5]);
      return { first, shares: shares.map((share) => hz * share) };
    }),
  ];
  const frames = frameStarts(0, windowSeconds, rateHz).length;
  const turns = Math.max(size, stepSize);
  const { inputs, width, heads, tokenHidden, feedForward } = network.shape;
  const nextFrameEnd = frameStarts(0, windowSeconds + FRAME_SECONDS, rateHz)[frames] + rateHz;
  return {
    sizes: {
      DETECTOR_RATE_HZ: rateHz,
      DETECTOR_CHANNELS: detector.channels.length,
      DETECTOR_STEP_SECONDS: stepSeconds,
      DETECTOR_SMOOTHING_STEPS: Math.max(1, Math.round(detector.smoothingSeconds / stepSeconds)),
      DETECTOR_TOKENS: tokens.length,
      DETECTOR_INPUTS: inputs,
      DETECTOR_FRAMES: frames,
      DETECTOR_OPEN_WINDOWS: Math.ceil(frames / (2 * stepSeconds)),
      DETECTOR_FFT_SIZE: size,
      DETECTOR_TURNS: turns,
      DETECTOR_BINS: Math.max(
        stepBins + 1,
        max(bands, ({ first, shares }) => first + shares.length)!,
      ),
      DETECTOR_BANDS: bandsHz.length,
      DETECTOR_BROAD_BANDS: broadBandsHz.length,
      DETECTOR_RHYTHMS: rhythmsHz.length,
      DETECTOR_SUMS: bandsHz.length + (waveform ? MOMENTS + rhythmsHz.length : 0),
      DETECTOR_WIDTH: isPairModel(network.shape) ? 0 : width,
      DETECTOR_HEADS: heads,
      DETECTOR_MOST_UNITS: Math.max(tokenHidden, feedForward),
    },
    ownSizes: {
      // A window that rounds up to the end of one more frame must be scored before that frame is measured.
      WINDOW_SAMPLES: Math.min(Math.round(windowSeconds * rateHz), nextFrameEnd - 1),
      CHANGE_LAG,
      STEP_BINS: stepBins,
      STEP_SIZE: stepSize,
      TOKEN_UNITS: tokenHidden,
      EXPANDED_UNITS: feedForward,
    },
    constants: { FLOOR, FLOOR_VARIATION, NORM_EPSILON, LARGEST_UV, STEP_POINTS: points },
    indices: {
      token_starts: startsOf(tokens),
      term_channels: tokens.flat().map(({ signal }) => signal),
      band_starts: startsOf(bands.map(({ shares }) => shares)),
      band_first_bins: bands.map(({ first }) => first),
    },
    tables: {
      term_weights: tokens.flat().map(({ weight }) => weight),
      taper: Array.from(hann, (weight) => weight * Math.sqrt(scale)),
      turns: range(turns / 2).flatMap((k) => [
        Math.cos((2 * Math.PI * k) / turns),
        -Math.sin((2 * Math.PI * k) / turns),
      ]),
      band_shares: bands.flatMap(({ shares }) => [...shares]),
      ...(waveform && {
        step_factors: range(stepBins + 1)
          .flatMap((bin) => waveform.factorsOf(bin).flat())
          .map((factor) => factor / (Math.sqrt(scale) * stepSize)),
      }),
    },
    weights: Object.fromEntries(Object.entries(foldNetwork(network)).map(([name, { values }]) => [name, values])),
  };
}

/** A compiler warns of a number that is too small for a float. */
const single = (value: number): string => floatLiteral(Math.abs(value) < 1e-37 ? 0 : Math.fround(value));

const defines = (values: Record<string, number>, literal: (value: number) => string = String): string =>
  Object.entries(values)
    .map(([name, value]) => `#define ${name} ${literal(value)}`)
    .join('\n');

const arrays = (type: string, lists: Record<string, number[]>, literal: (value: number) => string): string =>
  Object.entries(lists)
    .map(([name, values]) => array(`static const ${type} ${name}[${values.length}]`, values.map(literal)))
    .join('\n\n');

/** `about` has the paragraphs of the opening comment. */
export function modelFiles(detector: Detector, about: readonly string[]): Record<'model.h' | 'tables.h', string> {
  const { sizes, ownSizes, constants, indices, tables, weights } = cModelOf(detector);
  return {
    'model.h': `/*
${about.map((text) => wrap(commentText(text).split(' '), ' *')).join('\n *\n')}
 */
#ifndef DETECTOR_MODEL_H
#define DETECTOR_MODEL_H

/* The held-out figures in card.md hold for this threshold alone. */
#define DETECTOR_THRESHOLD (${single(detector.threshold)})

#define DETECTOR_WINDOW_SECONDS ${detector.features.windowSeconds}
${defines(sizes)}

#endif
`,
    'tables.h': `/* The numbers of one detector. Only detector.c includes this file. */

${defines(ownSizes)}
${defines(constants, single)}

${array('const char *const detector_channel_names[DETECTOR_CHANNELS]', detector.channels.map(stringLiteral))}

${arrays('int32_t', indices, String)}

${arrays('float', { ...tables, ...weights }, single)}
`,
  };
}
