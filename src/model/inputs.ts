import { range } from 'd3-array';
import { hasTokens, type WindowSet } from '../signal/window-set.ts';
import { gaussian, type Random } from '../stats/random.ts';
import type { TrainingSettings } from './presets.ts';
import { initialModel, type Model, type ModelShape } from './weights.ts';

/** Every scaled input of a masked token. */
export const MASK_VALUE = -1;

export function allTokens({ tokens }: { tokens: number }): number[] {
  return Array.from({ length: tokens }, (_, token) => token);
}

/** The tokens outside a design that the model keeps, masked. */
export function maskedTokens(shape: ModelShape, tokens: readonly number[]): number[] {
  return shape.absent === 'mask' ? allTokens(shape).filter((token) => !tokens.includes(token)) : [];
}

/** Each feature's mean and inverse spread over the given windows, which must be those of training subjects. */
export function measureScaling(
  windows: WindowSet,
  chosen: readonly number[],
  tokens = allTokens(windows),
): Model['weights'] {
  const { inputs, features } = windows;
  const sum = new Float64Array(inputs);
  const squares = new Float64Array(inputs);
  const recorded = windows.subjectIds.map((_, subject) =>
    windows.cohorts ? tokens.filter((token) => hasTokens(windows, subject, [token])) : tokens,
  );
  let count = 0;
  for (const window of chosen) {
    const own = recorded[windows.subjects[window]];
    const row = features.subarray(window * windows.tokens * inputs, (window + 1) * windows.tokens * inputs);
    count += own.length;
    for (let input = 0; input < inputs; input++) {
      let total = sum[input];
      let totalSquares = squares[input];
      for (let i = 0; i < own.length; i++) {
        const value = row[own[i] * inputs + input];
        total += value;
        totalSquares += value * value;
      }
      sum[input] = total;
      squares[input] = totalSquares;
    }
  }

  const mean = sum.map((total) => total / count);
  const scale = squares.map((total, input) => 1 / Math.sqrt(Math.max(total / count - mean[input] ** 2, 1e-6)));
  return { 'input.mean': Float32Array.from(mean), 'input.scale': Float32Array.from(scale) };
}

/** For each cohort: the chosen windows, those that give its centres, and the tokens that it recorded. */
function cohortsIn(
  windows: WindowSet,
  chosen: readonly number[],
  tokens: number[],
): Record<'trained' | 'own' | 'recorded', number[]>[] {
  return range(centresOf(windows)).map((cohort) => {
    const isOwn = (window: number): boolean => centreOf(windows, window) === cohort;
    const trained = chosen.filter(isOwn);
    const own = trained.length > 0 ? trained : range(windows.labels.length).filter(isOwn);
    return { trained, own, recorded: tokens.filter((token) => hasTokens(windows, windows.subjects[own[0]], [token])) };
  });
}

/**
 * A mean for each token of each cohort, since amplifiers, ages and a channel's length all shift its features. A cohort with
 * none of the chosen windows is centred on its own, whose labels are not read.
 */
export function measureCentres(
  windows: WindowSet,
  chosen: readonly number[],
  tokens = allTokens(windows),
): Float32Array {
  const { inputs, features } = windows;
  const perWindow = windows.tokens * inputs;
  const centres = new Float32Array(centresOf(windows) * perWindow);
  cohortsIn(windows, chosen, tokens).forEach(({ own, recorded }, cohort) => {
    const sums = new Float64Array(perWindow);
    for (const window of own) addInto(sums, features, window * perWindow);
    for (const token of recorded)
      for (let at = token * inputs; at < (token + 1) * inputs; at++)
        centres[cohort * perWindow + at] = sums[at] / own.length;
  });
  return centres;
}

function addInto(sums: Float64Array, values: Float32Array, first: number): void {
  for (let i = 0; i < sums.length; i++) sums[i] += values[first + i];
}

function addSquaredGaps(sums: Float64Array, values: Float32Array, first: number, centres: Float32Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] += (values[first + i] - centres[i]) * (values[first + i] - centres[i]);
}

/** Those means, and each feature's inverse spread about them. */
export function measureCentredScaling(
  windows: WindowSet,
  chosen: readonly number[],
  tokens = allTokens(windows),
): Model['weights'] {
  const { inputs, features } = windows;
  const perWindow = windows.tokens * inputs;
  const [centres, squares] = [measureCentres(windows, chosen, tokens), new Float64Array(inputs)];
  let count = 0;
  cohortsIn(windows, chosen, tokens).forEach(({ trained, recorded }, cohort) => {
    const [sums, own] = [new Float64Array(perWindow), centres.subarray(cohort * perWindow)];
    for (const window of trained) addSquaredGaps(sums, features, window * perWindow, own);
    for (const token of recorded)
      for (let input = 0; input < inputs; input++) squares[input] += sums[token * inputs + input];
    count += recorded.length * trained.length;
  });
  return {
    'input.mean': centres,
    'input.scale': Float32Array.from(squares, (total) => 1 / Math.sqrt(Math.max(total / count, 1e-6))),
  };
}

const centresOf = ({ cohorts }: WindowSet): number => cohorts?.tokens.length ?? 1;
const centreOf = ({ cohorts, subjects }: WindowSet, window: number): number =>
  cohorts?.ofSubject[subjects[window]] ?? 0;

/** Where a window's token has its mean in `input.mean`. */
export const centreAt = (shape: ModelShape, windows: WindowSet, window: number, token: number): number =>
  shape.centres ? (centreOf(windows, window) * windows.tokens + token) * windows.inputs : 0;

/** An untrained model whose scaling is that of the chosen windows. */
export function startingModel(
  settings: TrainingSettings,
  windows: WindowSet,
  chosen: readonly number[],
  random: Random,
  tokens?: number[],
): Model {
  const shape = {
    ...settings.encoder,
    tokens: windows.tokens,
    inputs: windows.inputs,
    ...(settings.centred && { centres: centresOf(windows) }),
  };
  const model = initialModel(shape, settings.initialSpread, random);
  Object.assign(model.weights, (settings.centred ? measureCentredScaling : measureScaling)(windows, chosen, tokens));
  return model;
}

/**
 * Shifts the scaled inputs of each window, `[windows, tokens, inputs]`, as another head or amplifier would: all of its
 * channels by one gain, one tilt of the spectrum, and one further tilt above 25 Hz.
 */
export function shiftLevels(
  { weights }: Model,
  { levelsHz = [], inputs: width }: WindowSet,
  inputs: Float32Array,
  tokens: number,
  shifts: TrainingSettings['shifts'],
  random: Random,
): void {
  if (!shifts) return;
  const scale = weights['input.scale'];
  const slopes = levelsHz.map((hz) => [Math.log(hz / 8), Math.max(0, Math.log(hz / 25))]);
  for (let start = 0; start < inputs.length; start += tokens * width) {
    const gain = shifts.gain * gaussian(random);
    const tilt = shifts.tilt * gaussian(random);
    const highTilt = shifts.highTilt * gaussian(random);
    for (let input = 0; input < slopes.length; input++) {
      const shift = (gain + tilt * slopes[input][0] + highTilt * slopes[input][1]) * scale[input];
      for (let token = 0; token < tokens; token++) inputs[start + token * width + input] += shift;
    }
  }
}

/** Overwrites these tokens of every window with what the model scales to zero. */
export function setToMean({ shape, weights }: Model, windows: WindowSet, tokens: readonly number[]): void {
  for (const window of windows.labels.keys()) {
    for (const token of tokens) {
      const centre = centreAt(shape, windows, window, token);
      windows.features.set(
        weights['input.mean'].subarray(centre, centre + windows.inputs),
        (window * windows.tokens + token) * windows.inputs,
      );
    }
  }
}

/** The scaled features of some tokens of some windows: `[chosen, tokens, inputs]`. */
export function scaledInputs(
  { shape, weights }: Model,
  windows: WindowSet,
  chosen: readonly number[],
  tokens: readonly number[],
): Float32Array {
  const { inputs, features } = windows;
  const [mean, scale] = [weights['input.mean'], weights['input.scale']];
  const result = new Float32Array(chosen.length * tokens.length * inputs);
  let to = 0;
  for (const window of chosen) {
    for (const token of tokens) {
      const from = (window * windows.tokens + token) * inputs;
      const centre = centreAt(shape, windows, window, token);
      for (let input = 0; input < inputs; input++)
        result[to++] = (features[from + input] - mean[centre + input]) * scale[input];
    }
  }
  return result;
}
