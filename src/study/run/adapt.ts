// What a study's models make of recordings that they were not trained on.

import { least, maxIndex, mean, range } from 'd3-array';
import { measureCentres } from '../../model/inputs.ts';
import type { Model } from '../../model/weights.ts';
import type { FeatureSpec } from '../../signal/features.ts';
import type { WindowSet } from '../../signal/window-set.ts';
import { UNLIKE_RECORDINGS } from '../provenance.ts';
import type { TrainedModel } from '../study.ts';

/** In standard deviations of the training windows. */
const MOST_SHIFT = 1;

/** Says how the windows differ most from the nearest of the cohorts that the model knows, if they differ much. */
function unlikeNotes({ shape, weights }: Model, own: Float32Array, { bandsHz, kind }: FeatureSpec): string[] {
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
    kind === 'band-powers' && input < bandsHz.length
      ? `their power at ${bandsHz[input].join('-')} Hz is ${Number(Math.exp(Math.abs(gap)).toPrecision(2))} times ${gap > 0 ? 'higher' : 'lower'}`
      : `a feature differs by ${deviations.toFixed(1)} standard deviations`;
  return [
    `${UNLIKE_RECORDINGS}: ${how}. Check their unit and filters, and train a study on them before trusting the order of designs.`,
  ];
}

/** Centres an applied study's models on its windows, and warns if these are unlike what the models know. */
export function adaptModels(
  models: readonly TrainedModel[],
  windows: WindowSet,
  features: FeatureSpec,
): { models: TrainedModel[]; notes: string[] } {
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
