// What a study's models make of recordings that they were not trained on.

import { least, maxIndex, mean, range } from 'd3-array';
import type { Note } from '../../errors/note.ts';
import { measureCentres } from '../../model/inputs.ts';
import type { Model } from '../../model/weights.ts';
import { featureSetOf } from '../../signal/feature-sets/sets.ts';
import type { FeatureSpec } from '../../signal/features.ts';
import type { WindowSet } from '../../signal/window-set.ts';
import type { TrainedModel } from '../study.ts';

/** In standard deviations of the training windows. */
const MOST_SHIFT = 1;

/** Says how the windows differ most from the nearest of the cohorts that the model knows, if they differ much. */
function unlikeNotes({ shape, weights }: Model, own: Float32Array, spec: FeatureSpec): Note[] {
  const { tokens, inputs, centres = 1 } = shape;
  const [known, scale] = [weights['input.mean'], weights['input.scale']];
  const shifts = range(centres).map((cohort) => {
    const meanAt = (token: number, input: number): number =>
      known[shape.centres ? (cohort * tokens + token) * inputs + input : input];
    // A token that the cohort did not record has a mean of exactly zero.
    const recorded = range(tokens).filter((token) => !shape.centres || meanAt(token, 0) !== 0);
    const gaps = range(inputs).map(
      (input) => mean(recorded, (token) => own[token * inputs + input] - meanAt(token, input)) ?? Infinity,
    );
    const input = maxIndex(gaps, (gap, i) => Math.abs(gap) * scale[i]);
    return { input, gap: gaps[input], deviations: Math.abs(gaps[input]) * scale[input] };
  });
  const { input, gap, deviations } = least(shifts, (shift) => shift.deviations)!;
  if (deviations <= MOST_SHIFT) return [];
  const how =
    featureSetOf(spec).describeGap?.(spec, input, gap) ??
    `a feature differs by ${deviations.toFixed(1)} standard deviations`;
  const text = `These recordings are unlike those that the models know: ${how}. Check their unit and filters, and train a study on them before trusting the order of designs.`;
  return [{ code: 'unlike-recordings', text }];
}

/** Gives a channel that a recording lacks the model's own mean, as that of the other recordings would let them into its score. */
export function fillFromModel({ weights }: Model, windows: WindowSet, lacking: readonly number[][]): void {
  lacking.forEach((channels, window) => {
    for (const token of channels)
      windows.features.set(weights['input.mean'], (window * windows.tokens + token) * windows.inputs);
  });
}

/** Centres an applied study's models on its windows, and warns if these are unlike what the models know. */
export function adaptModels(
  models: readonly TrainedModel[],
  windows: WindowSet,
  features: FeatureSpec,
): { models: TrainedModel[]; notes: Note[] } {
  const own = measureCentres(windows, range(windows.labels.length));
  const centred = ({ shape, weights }: Model): Model => ({
    shape: { ...shape, centres: 1 },
    weights: { ...weights, 'input.mean': own },
  });
  return {
    models: models.map((trained) =>
      trained.model.shape.centres ? { ...trained, model: centred(trained.model) } : trained,
    ),
    notes: unlikeNotes(models[0].model, own, features),
  };
}
