// A trained study, planned again on its own recordings.

import { InputError } from '../../errors/input-error.ts';
import { measureScaling } from '../../model/inputs.ts';
import type { PresetName } from '../../model/presets.ts';
import type { Dataset } from '../../recordings/recording.ts';
import { subjectsNamed, type WindowSet, windowsOf } from '../../signal/window-set.ts';
import type { Study } from '../study.ts';
import { modelsFor } from './apply.ts';
import { type DesignOptions, isDeviceNote } from './designs.ts';
import { planStudy, type StudyOptions, type StudyPlan } from './plan.ts';

/** The same task, montage, seed and split, with some options changed. */
export function planAgain(
  { provenance, montage, coverage }: Study,
  dataset: Dataset,
  options: Partial<StudyOptions>,
): StudyPlan {
  const { task, features, preset, seed, maxWindowsPerClass, protocol } = provenance;
  const own = {
    task: task.id,
    rule: task.rule,
    windowSeconds: features.windowSeconds,
    preset: preset as PresetName,
    seed,
  };
  const samePreset = (options.preset ?? preset) === preset;
  const plan = planStudy(dataset, {
    ...own,
    montage,
    sizes: [coverage[0].size],
    ...(samePreset && { maxWindowsPerClass }),
    ...options,
  });
  return { ...plan, provenance: { ...plan.provenance, protocol, prototypes: provenance.prototypes } };
}

/**
 * A model keeps the mean of each feature over its training windows, and the scores keep each scored subject's window
 * counts. Together they tell these recordings from any others.
 */
function isSameData(
  { models, provenance, scores, validationScores }: Study,
  { subjects }: StudyPlan,
  windows: WindowSet,
): boolean {
  const sameMeans = ({ fold, model }: Study['models'][number]): boolean => {
    const { 'input.mean': mean, 'input.scale': scale } = model.weights;
    const now = measureScaling(
      windows,
      windowsOf(windows, subjectsNamed(windows, provenance.protocol.folds[fold].train)),
    )['input.mean'];
    return now.length === mean.length && now.every((value, i) => Math.abs(value - mean[i]) * scale[i] < 1e-4);
  };
  // Windows that made a subject's own prototypes are not among those counted.
  const counted =
    provenance.prototypes.from === 'training' ? [...scores.subjects, ...(validationScores?.subjects ?? [])] : [];
  return (
    counted.every((then) =>
      subjects.some(
        (now) => now.id === then.id && now.positives === then.positives && now.negatives === then.negatives,
      ),
    ) && models.filter(({ size }) => size === models[0].size).every(sameMeans)
  );
}

function mismatch({ name, provenance }: Study, how: string): InputError {
  return new InputError(
    `These are not the recordings that ${name} was made from: ${how}. Choose the folder of ${provenance.data.name}, with the same files and corrections.`,
  );
}

/** The study's own plan, if the recordings' headers and labels are those that it was made from. */
export function ownPlan(study: Study, dataset: Dataset, options: DesignOptions = {}): StudyPlan {
  const { protocol, training } = study.provenance;
  const ids = new Set(dataset.entries.map(({ subject }) => subject));
  const missing = Object.values(protocol.folds[0])
    .flat()
    .find((id) => !ids.has(id));
  // Blocks of time stand in for subjects in some studies, and are only made by the plan.
  if (missing !== undefined && !protocol.unit) throw mismatch(study, `${missing} is not among them`);
  const plan = planAgain(study, dataset, options);
  if (plan.montage.channels.length !== study.montage.channels.length)
    throw mismatch(study, 'they lack some of its channels');
  return { ...plan, provenance: { ...plan.provenance, training } };
}

/** Refuses signals that are not those of the study. */
export function checkOwnWindows(study: Study, plan: StudyPlan, windows: WindowSet): void {
  const { recordings } = study.provenance.data;
  if (plan.provenance.data.recordings !== recordings)
    throw mismatch(study, `it used ${recordings} recordings, and here are ${plan.provenance.data.recordings}`);
  if (!isSameData(study, plan, windows)) throw mismatch(study, 'their signals or labels differ');
}

/** Plans to score other designs with the study's models, as if it had been run with them. */
export function planScoring(study: Study, dataset: Dataset, options: DesignOptions): StudyPlan {
  const { name, models, provenance } = study;
  if (provenance.protocol.kind === 'applied' || models.length === 0)
    throw new InputError(
      `${name} was not trained on its own recordings. Use the command "apply" with the study that was.`,
    );
  const plan = ownPlan(study, dataset, { sizes: undefined, ...options });
  // A plan that is given its montage no longer knows why that one was chosen.
  const notes = [
    ...provenance.notes.filter((note) => !isDeviceNote(note)),
    ...plan.provenance.notes.filter(isDeviceNote),
  ];
  return {
    ...plan,
    name,
    provenance: { ...plan.provenance, data: provenance.data, notes },
    givenModels: modelsFor(study, plan),
    trainingEngines: provenance.engines.training,
  };
}
